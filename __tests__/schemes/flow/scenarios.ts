import { EPOCH, HistoryBuilder } from '../../support/history';
import { writeFiles } from '../../support/scratch';

/** One commit on main, tagged v1.0.0. */
export const released = () => new HistoryBuilder().grow(1).tag('v1.0.0');

export function written(history, config = undefined, head: string | number = 'main') {
  return writeFiles(history.write({ head }), config === undefined ? {} : { 'GitVersion.yml': config });
}

export const off = (history, branch, from = 'main', commits = 2) =>
  history.branch(branch, from).grow(commits, { branch });
export const withDevelop = () => off(released(), 'develop');

export function commit(history, settings) {
  history.commit({ files: { 'work.txt': `${history.commits.length}\n` }, ...settings });
  return history;
}

export const merge = (history, from, branch = 'main', message = `Merge branch '${from}'`) =>
  commit(history, { branch, merge: [from], message });
export const saying = (message, history = released()) => commit(history, { message });
const renamed = () =>
  commit(commit(released(), { files: { 'docs/a.txt': 'Some text\n' } }), {
    files: { 'docs/a.txt': null, 'src/a.txt': 'Some text\n' },
  });

/** Dates so far out that the walk stops before it has seen that commit 2 is an ancestor of the tag. */
function skewed() {
  const history = new HistoryBuilder();
  const parents = [[], [1], [1], [2], [3], [4], [5], [6], [8], [9], [9, 7], [11, 10], [12, 2]];
  [6, 9, 7, 3, 9, 5, 9, 2, 7, 2, 6, 1, 10].forEach((time, at) =>
    history.commit({ parents: parents[at], time: EPOCH + time }),
  );
  return history.tag('v1.0.0', 12);
}

const TRUNK = 'workflow: TrunkBased/preview1';

/** A behaviour, its history, the branch that is asked, the config, and the FullSemVer of GitVersion 6.8.2. */
export const SCENARIOS = [
  ['with no tag, main counts from 0.0.1', () => new HistoryBuilder().grow(2), 'main', undefined, '0.0.1-2'],
  ['main keeps the tag on its commit', released, 'main', undefined, '1.0.0'],
  ['the empty label still makes a prerelease', () => released().grow(2), 'main', undefined, '1.0.1-2'],
  ['develop moves past a tag on its commit', () => released().branch('develop'), 'develop', undefined, '1.1.0-alpha.0'],
  ['a feature inherits from main', () => off(released(), 'feature/a_b'), 'feature/a_b', undefined, '1.0.1-a-b.1+2'],
  [
    'a feature inherits from develop',
    () => off(withDevelop(), 'feature/x', 'develop'),
    'feature/x',
    undefined,
    '1.1.0-x.1+4',
  ],
  [
    'a release branch names its version',
    () => off(released(), 'release/2.0.0'),
    'release/2.0.0',
    undefined,
    '2.0.0-beta.1+2',
  ],
  [
    'a release branch moves past its prerelease tag',
    () => off(released(), 'release/2.0.0').tag('v2.0.0-beta.1', 'release/2.0.0'),
    'release/2.0.0',
    undefined,
    '2.0.0-beta.2+0',
  ],
  [
    'develop keeps ahead of an open release',
    () => off(withDevelop(), 'release/2.0.0', 'develop').grow(1, { branch: 'develop' }),
    'develop',
    undefined,
    '2.1.0-alpha.1',
  ],
  [
    'develop sees a tag on main that it has not merged',
    () => withDevelop().grow(1).tag('v3.0.0'),
    'develop',
    undefined,
    '3.1.0-alpha.2',
  ],
  [
    'a merge message names the release',
    () =>
      merge(off(released(), 'release/2.0.0'), 'release/2.0.0', 'main', 'Merge pull request #4 from team/release/2.0.0'),
    'main',
    undefined,
    '2.0.0-3',
  ],
  ['a message asks for a larger increment', () => saying('Rework\n\n+semver: major'), 'main', undefined, '2.0.0-1'],
  [
    'a message cannot ask for less than the branch does',
    () => saying('+semver: major +semver: none'),
    'main',
    undefined,
    '1.0.1-1',
  ],
  [
    'a message behind a tag is spent',
    () => saying('+semver: major').tag('v1.5.0').grow(1),
    'main',
    undefined,
    '1.5.1-1',
  ],
  [
    'a tag with another label is only a floor',
    () => released().grow(1).tag('v1.3.0-rc.1').grow(1),
    'main',
    undefined,
    '1.3.0-2',
  ],
  [
    'a tag of two numbers needs Loose',
    () => released().grow(1).tag('1.2').grow(1),
    'main',
    'semantic-version-format: Loose',
    '1.2.1-1',
  ],
  [
    'next-version sets the numbers, and a tag the count',
    () => released().grow(2),
    'main',
    'workflow: GitHubFlow/v1\nnext-version: 3.0.0',
    '3.0.0-2',
  ],
  ['ManualDeployment counts in the metadata', () => released().grow(2), 'main', 'mode: ManualDeployment', '1.0.1-1+2'],
  [
    'an entry of its own makes a kind of branch',
    () => off(released(), 'bug/7'),
    'bug/7',
    "branches:\n  bug:\n    regex: ^bug/(?<Id>\\d+)\n    label: 'b{Id:000}'\n    increment: Minor",
    '1.1.0-b007.2',
  ],
  [
    'commits that change only ignored paths are not counted',
    () => commit(released().grow(1), { files: { 'docs/a.md': 'a' } }),
    'main',
    'ignore:\n  paths: [^docs/]',
    '1.0.1-1',
  ],
  ['a file that is moved goes by its old path', renamed, 'main', 'ignore:\n  paths: [^docs/]', '1.0.0'],
  [
    'a tag before commits-before is not seen',
    () => released().grow(2),
    'main',
    'ignore:\n  commits-before: 2026-01-01T01:01:30+01:00',
    '0.0.1-2',
  ],
  [
    'a commit dated before its parent gets the version of the parent',
    () => commit(released(), { time: EPOCH }),
    'main',
    undefined,
    '1.0.0',
  ],
  ['Mainline raises the patch for each commit', () => released().grow(3), 'main', TRUNK, '1.0.3'],
  [
    'Mainline takes a merged feature as one step',
    () => merge(off(released().grow(1), 'feature/x'), 'feature/x').grow(1),
    'main',
    TRUNK,
    '1.1.1',
  ],
  ['Mainline counts on a feature branch', () => off(released().grow(1), 'feature/x'), 'feature/x', TRUNK, '1.1.0-x.2'],
  [
    'Mainline follows main into a feature',
    () => merge(off(released(), 'feature/x').grow(2), 'main', 'feature/x'),
    'feature/x',
    TRUNK,
    '1.1.0-x.3',
  ],
  ['skewed dates count a commit behind the tag', skewed, 'main', undefined, '1.0.1-2'],
  [
    'a label that was not filled sorts below one of letters',
    () => off(released(), 'pull/1/merge').branch('feature/x').branch('release/next'),
    'pull/1/merge',
    'branches:\n  pull-request:\n    label: ~\n  release:\n    increment: Patch\n    source-branches: []\n  feature:\n    increment: Patch',
    '1.0.1-beta.2',
  ],
] as const;
