import { HistoryBuilder } from '../../support/history';
import { commit, merge, off, released, saying, withDevelop } from './scenarios';

const MAINLINE = 'mode: Mainline';
const DEPLOYMENT = 'mode: ContinuousDeployment';
const featureMerged = (history = released()) => merge(off(history, 'feature/x'), 'feature/x');
const without = (history, branch) => (history.branches.delete(branch), history);
const proposal = (message) => {
  const history = off(withDevelop(), 'feature/x', 'develop');
  return commit(history, { branch: 'pull/5/merge', parents: ['main', 'feature/x'], message });
};

/** A behaviour, its history, the branch that is asked, the config, and the FullSemVer of GitVersion 5.12.0. */
export const SCENARIOS_5 = [
  ['with no tag, the count starts after the root', () => new HistoryBuilder().grow(2), 'main', '', '0.1.0+1'],
  ['the count on main is metadata', () => released().grow(2), 'main', '', '1.0.1+2'],
  [
    'a tag needs neither the prefix nor three numbers',
    () => released().grow(1).tag('1.2').grow(1),
    'main',
    'tag-prefix: r',
    '1.2.1+1',
  ],
  ['the prefix heeds letter case', () => released().grow(1).tag('V2.0.0').grow(1), 'main', 'tag-prefix: v', '1.0.1+2'],
  ['every branch keeps a tag on its commit', () => released().branch('develop'), 'develop', '', '1.0.0'],
  [
    'of equal versions, the oldest source counts',
    () => off(released().grow(1).tag('v1.0.1'), 'develop'),
    'develop',
    '',
    '1.1.0-alpha.3',
  ],
  [
    'a feature inherits from develop',
    () => off(withDevelop(), 'feature/a_b', 'develop'),
    'feature/a_b',
    '',
    '1.1.0-a-b.1+4',
  ],
  [
    'a release branch counts from where it was made',
    () => off(released().grow(1), 'release/2.0.0'),
    'release/2.0.0',
    '',
    '2.0.0-beta.1+2',
  ],
  ['a release branch has no increment', () => off(released(), 'release/next'), 'release/next', '', '1.0.0-beta.1+2'],
  [
    'develop moves past a release branch',
    () => off(withDevelop(), 'release/2.0.0', 'develop').grow(1, { branch: 'develop' }),
    'develop',
    '',
    '2.1.0-alpha.1',
  ],
  [
    'the merge of a release branch gives its version',
    () => merge(off(released(), 'release/2.0.0'), 'release/2.0.0'),
    'main',
    '',
    '2.0.0+0',
  ],
  [
    'once that branch is deleted, its commits count',
    () => without(merge(off(released(), 'release/2.0.0'), 'release/2.0.0'), 'release/2.0.0'),
    'main',
    '',
    '2.0.0+3',
  ],
  ['a pull request number is padded', () => proposal('Merge a into b'), 'pull/5/merge', '', '1.1.0-PullRequest0005.5'],
  [
    'useBranchName drops every match of the regex',
    () => off(released(), 'task/a/task/b'),
    'task/a/task/b',
    'branches:\n  feature: { regex: task/, tag: useBranchName }',
    '1.0.1-a-b.1+2',
  ],
  [
    'below 1.0.0 a message cannot ask for Major',
    () => saying('+semver: major', new HistoryBuilder().grow(1).tag('0.3.0')),
    'main',
    '',
    '0.4.0+1',
  ],
  [
    'any tag hides the messages before it',
    () => saying('+semver: major').tag('nightly').grow(1),
    'main',
    '',
    '1.0.1+2',
  ],
  ['next-version may have two numbers', () => released().grow(2), 'main', 'next-version: 2.0', '2.0.0+2'],
  ['ContinuousDeployment labels main', () => released().grow(2), 'main', DEPLOYMENT, '1.0.1-ci.2'],
  ['ContinuousDeployment keeps a tag', released, 'main', DEPLOYMENT, '1.0.0'],
  ['in Mainline each direct commit is a step', () => released().grow(3), 'main', MAINLINE, '1.0.3'],
  ['in Mainline a merge is one step', () => featureMerged().grow(1), 'main', MAINLINE, '1.0.2'],
  ['in Mainline a message can ask for no step', () => saying('+semver: none').grow(1), 'main', MAINLINE, '1.0.1'],
  [
    'in Mainline a merged branch brings its increment',
    featureMerged,
    'main',
    `${MAINLINE}\nbranches:\n  feature: { increment: Minor }`,
    '1.1.0',
  ],
  [
    'in Mainline a branch is one step past where it left',
    () => off(released().grow(2), 'feature/x').grow(3),
    'feature/x',
    MAINLINE,
    '1.0.3-x.2',
  ],
  ['Mainline ignores a prerelease tag', () => released().grow(1).tag('v1.3.0-rc.1').grow(1), 'main', MAINLINE, '1.0.2'],
  [
    'with next-version, Mainline takes no step',
    () => released().grow(2),
    'main',
    `${MAINLINE}\nnext-version: 2.0.0`,
    '2.0.0',
  ],
  [
    'master is the entry main',
    () => released().grow(1),
    'main',
    'branches:\n  master: { increment: Minor }',
    '1.1.0+1',
  ],
  [
    'aliases, yes and a repeated key are read',
    () => released().grow(1),
    'main',
    'mode: Mainline\nmode: ContinuousDelivery\nbranches:\n  support: &a { increment: Major, is-mainline: yes }\n  main: *a',
    '2.0.0+1',
  ],
] as const;

const calculation = (...lines) => `calculation:\n${lines.map((line) => `  ${line}\n`).join('')}`;

/** The same for GitVersion 7.0.0, where it differs from 6.8. */
export const SCENARIOS_7 = [
  [
    'next-version is under calculation',
    () => released().grow(1),
    'main',
    calculation('next-version: 3.0.0'),
    '3.0.0-1',
  ],
  ['=semver: discards earlier bumps', () => saying('=semver: minor', saying('+semver: major')), 'main', '', '1.1.0-2'],
  ['a later bump still counts', () => saying('+semver: major', saying('=semver: patch')), 'main', '', '2.0.0-2'],
  [
    "=semver: beats the branch's increment",
    () => commit(withDevelop(), { branch: 'develop', message: '=semver: patch' }),
    'develop',
    '',
    '1.0.1-alpha.3',
  ],
  [
    'ignore.tags hides a tag',
    () => released().grow(1).tag('v5.0.0').grow(1),
    'main',
    calculation('ignore: { tags: [^v5] }'),
    '1.0.1-2',
  ],
  [
    'ignore.branches hides a release branch',
    () => off(withDevelop(), 'release/2.0.0', 'develop'),
    'develop',
    calculation('ignore: { branches: [^release/] }'),
    '1.1.0-alpha.2',
  ],
  [
    'develop moves past the tags of a release branch with no version in its name',
    () => off(withDevelop(), 'release/next', 'develop').tag('v3.0.0-beta.1', 'release/next'),
    'develop',
    '',
    '3.1.0-alpha.0',
  ],
  [
    'a pull request inherits from the target that its message names',
    () => proposal('Merge pull request 5 from feature/x into main'),
    'pull/5/merge',
    '',
    '1.0.1-PullRequest5.5',
  ],
] as const;
