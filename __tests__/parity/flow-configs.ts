import { stringify } from 'yaml';

const BRANCHES = {
  'GitFlow/v1': ['main', 'develop', 'release', 'feature', 'hotfix', 'support', 'pull-request', 'unknown'],
  'GitHubFlow/v1': ['main', 'release', 'feature', 'pull-request', 'unknown'],
  'TrunkBased/preview1': ['main', 'feature', 'hotfix', 'pull-request', 'unknown'],
};
export const WORKFLOWS = ['GitFlow/v1', ...Object.keys(BRANCHES)];

const FLAG = [true, false];
const SCHEMES = ['MajorMinorPatchTag', 'MajorMinorPatch', 'MajorMinor', 'Major', 'None'];
const STRATEGIES = 'ConfiguredNextVersion MergeMessage TaggedCommit TrackReleaseBranches VersionInBranchName Mainline';

const BRANCH_CHOICES = {
  mode: ['ManualDeployment', 'ContinuousDelivery', 'ContinuousDeployment'],
  label: ['', 'rc', 'beta', 'ci.{BranchName}', '{BranchName:l}', '{env:STAGE ?? "dev"}', null],
  increment: ['None', 'Patch', 'Minor', 'Major', 'Inherit'],
  'prevent-increment': FLAG.flatMap((flag) =>
    ['of-merged-branch', 'when-branch-merged', 'when-current-commit-tagged'].map((key) => ({ [key]: flag })),
  ),
  'track-merge-target': FLAG,
  'track-merge-message': FLAG,
  'commit-message-incrementing': ['Enabled', 'Disabled', 'MergeMessageOnly'],
  'tracks-release-branches': FLAG,
  'is-release-branch': FLAG,
  'is-main-branch': FLAG,
  'pre-release-weight': [0, 1000],
};

const ROOT_CHOICES = {
  'next-version': ['1.0.0', '0.3.0', '2.1.0', '1.0.0-beta.3', '3.0.0-rc.1'],
  'tag-prefix': ['v', '[vV]?', '(app/|v)?', ''],
  'semantic-version-format': ['Loose'],
  'version-in-branch-pattern': ['(?<version>\\d+\\.\\d+\\.\\d+)$'],
  'major-version-bump-message': ['^\\w+(\\(.*\\))?!:'],
  'minor-version-bump-message': ['^feat(\\([\\w\\s-]*\\))?:', '(?m)^\\+semver:\\s?minor$'],
  'patch-version-bump-message': ['^fix:'],
  'no-bump-message': ['^tidy'],
  'tag-pre-release-weight': [0, 65000],
  'commit-date-format': ['yyyyMMdd', "yy-M-d'T'HH:mm:ss", 'ddd dd MMM yyyy h tt', 'o'],
  'merge-message-formats': [{ azure: '^Merged PR (?<PullRequestNumber>\\d+): (?<SourceBranch>\\S+)' }],
  'assembly-versioning-scheme': SCHEMES,
  'assembly-file-versioning-scheme': SCHEMES,
  'assembly-versioning-format': ['{Major}.{Minor}.{env:BUILD ?? 0}', '{Major:00}.{Patch:D3}'],
  'assembly-file-versioning-format': ['{MajorMinorPatch}.{WeightedPreReleaseNumber}', '{Major}.{env:MISSING ?? 7}'],
  'assembly-informational-format': ['{SemVer}+{BranchName:c}.{ShortSha:u}', '{FullSemVer} {CommitDate}'],
};

/** A config for `history`, whose commits must be written already, or undefined for no file at all. */
export function teamConfig({ chance, int, pick }, workflow, history) {
  if (workflow === 'GitFlow/v1' && chance(0.2)) return undefined;
  const odds = pick([0, 0.04, 0.12]);
  const some = (choices, share) =>
    Object.fromEntries(Object.entries(choices).flatMap(([key, all]) => (chance(share) ? [[key, pick(all)]] : [])));
  const names = BRANCHES[workflow];
  const config = { workflow, ...some(ROOT_CHOICES, odds * 1.5), ...some(BRANCH_CHOICES, odds) };
  const set = (key, value) => Object.assign(config, { [key]: value });

  const branches = Object.fromEntries(names.map((name) => [name, some(BRANCH_CHOICES, odds)]));
  if (branches.main.increment === 'Inherit') delete branches.main.increment;
  if (chance(odds * 2)) branches[pick(names)]['source-branches'] = names.filter(() => chance(0.6));
  if (chance(odds * 3)) {
    const links = { 'source-branches': names.slice(0, 2), 'is-source-branch-for': ['feature', 'pull-request'] };
    branches.bugfix = { regex: '^bugfix/(?<BranchName>.+)', ...links, ...some(BRANCH_CHOICES, 0.3) };
  }
  set('branches', branches);

  if (chance(0.15)) set('strategies', ['ConfiguredNextVersion', 'Mainline']);
  else if (chance(odds * 2)) set('strategies', ['Fallback', ...STRATEGIES.split(' ').filter(() => chance(0.6))]);
  if (chance(odds * 3)) {
    const commit = () => int(1, history.commits.length);
    const date = new Date(history.commits[Math.floor(commit() / 2)].time * 1000).toISOString().slice(0, 19);
    const sha = [history.ids[commit()], history.ids[commit()]];
    set('ignore', pick([{ sha }, { 'commits-before': date }, { paths: ['^docs/', '\\.md$'] }]));
  }
  return stringify(config, { aliasDuplicateObjects: false });
}
