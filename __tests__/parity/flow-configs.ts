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

const BRANCH_CHOICES_5 = {
  mode: ['ContinuousDelivery', 'ContinuousDeployment'],
  tag: ['', 'rc', 'beta', 'useBranchName', 'ci.{BranchName}', 'pre_view.2', null],
  increment: BRANCH_CHOICES.increment,
  'prevent-increment-of-merged-branch-version': FLAG,
  'tag-number-pattern': ['[/-](?<number>\\d+)', '(?<number>\\d+)$', ''],
  'track-merge-target': FLAG,
  'commit-message-incrementing': BRANCH_CHOICES['commit-message-incrementing'],
  'tracks-release-branches': FLAG,
  'is-release-branch': FLAG,
  'is-mainline': FLAG,
  'pre-release-weight': [0, 1000],
};

const without = (choices, ...keys) =>
  Object.fromEntries(Object.entries(choices).filter(([key]) => !keys.includes(key)));

const ROOT_CHOICES_5 = {
  ...without(ROOT_CHOICES, 'semantic-version-format', 'version-in-branch-pattern'),
  'next-version': [...ROOT_CHOICES['next-version'], '2.0', '3', 'v1.5.0'],
  increment: BRANCH_CHOICES.increment,
  'commit-message-incrementing': BRANCH_CHOICES['commit-message-incrementing'],
  'continuous-delivery-fallback-tag': ['build', ''],
  'legacy-semver-padding': [0, 6],
  'build-metadata-padding': [2, 5],
  'commits-since-version-source-padding': [1, 6],
  'assembly-versioning-format': ['{Major}.{Minor}.{env:BUILD ?? 0}', '{major}.{PreReleaseNumber ?? 9}.{Patch:00}'],
  'assembly-informational-format': ['{NuGetVersionV2}+{ShortSha}', '{LegacySemVer} {BuildMetaData ?? "no count"}'],
};

const ROOT_CHOICES_7 = {
  ...ROOT_CHOICES,
  'version-bump-reset-message': ['^fix:', 'semver:'],
  'custom-version-format': ['{Major}.{Minor}{PreReleaseLabelNameWithDash}', '{SemVerSourceSemVer}+{PreReleaseLabel}'],
};
const BRANCH_CHOICES_7 = {
  ...BRANCH_CHOICES,
  label: [...BRANCH_CHOICES.label, 'g{ShortSha}'],
  'custom-version-format': ['{SemVer}.{CommitCountSourceDistance:000}', '{CommitCountSourceSha ?? "none"}', ''],
};
const OUTPUT_KEYS = /^assembly-|weight$|^(commit-date|custom-version)-format$/;

const picker =
  ({ chance, pick }) =>
  (choices, share) =>
    Object.fromEntries(
      Object.entries<unknown[]>(choices).flatMap(([key, all]) => (chance(share) ? [[key, pick(all)]] : [])),
    );

function ignored({ int }, history) {
  const commit = () => int(1, history.commits.length);
  const date = new Date(history.commits[Math.floor(commit() / 2)].time * 1000).toISOString().slice(0, 19);
  return [{ sha: [history.ids[commit()], history.ids[commit()]] }, { 'commits-before': date }];
}

function config6(random, workflow, history, rootChoices = ROOT_CHOICES, branchChoices = BRANCH_CHOICES) {
  const { chance, pick } = random;
  const odds = pick([0, 0.04, 0.12]);
  const some = picker(random);
  const names = BRANCHES[workflow];
  const config = { workflow, ...some(rootChoices, odds * 1.5), ...some(branchChoices, odds) };

  const branches = Object.fromEntries(names.map((name) => [name, some(branchChoices, odds)]));
  if (branches.main.increment === 'Inherit') delete branches.main.increment;
  if (chance(odds * 2)) branches[pick(names)]['source-branches'] = names.filter(() => chance(0.6));
  if (chance(odds * 3)) {
    const links = { 'source-branches': names.slice(0, 2), 'is-source-branch-for': ['feature', 'pull-request'] };
    branches.bugfix = { regex: '^bugfix/(?<BranchName>.+)', ...links, ...some(branchChoices, 0.3) };
  }
  config.branches = branches;

  if (chance(0.15)) config.strategies = ['ConfiguredNextVersion', 'Mainline'];
  else if (chance(odds * 2)) config.strategies = ['Fallback', ...STRATEGIES.split(' ').filter(() => chance(0.6))];
  if (chance(odds * 3)) config.ignore = pick([...ignored(random, history), { paths: ['^docs/', '\\.md$'] }]);
  return config;
}

function config5(random, _, history) {
  const { chance, pick } = random;
  const odds = pick([0, 0.04, 0.12]);
  const some = picker(random);
  const mode = pick(['ContinuousDelivery', 'ContinuousDeployment', 'Mainline', 'Mainline', undefined]);
  const names = ['develop', pick(['main', 'master']), 'release', 'feature', 'hotfix', 'support', 'pull-request'];
  const branches = Object.fromEntries(
    names.filter(() => chance(0.8)).map((name) => [name, some(BRANCH_CHOICES_5, odds)]),
  );
  const widened = {
    feature: 'features?[/-]',
    release: 'releases?[/-]',
    develop: 'dev(elop)?(ment)?$',
    master: 'ma(ster|in)$',
  };
  for (const [name, regex] of Object.entries(widened))
    if (branches[name] && chance(odds * 2)) branches[name].regex = regex;
  if (chance(odds * 2)) branches[pick(names)] = { 'source-branches': names.filter(() => chance(0.6)) };
  if (chance(odds * 3)) {
    const links = { 'source-branches': names.slice(0, 2), 'is-source-branch-for': ['feature', 'pull-request'] };
    branches.bugfix = { regex: '^bugfix/', ...links, ...some(BRANCH_CHOICES_5, 0.3) };
  }
  const ignore = chance(odds * 3) ? pick(ignored(random, history)) : undefined;
  return { mode, ...some(ROOT_CHOICES_5, odds * 1.5), branches, ignore };
}

function config7(random, workflow, history) {
  const { branches, ...root } = config6(random, workflow, history, ROOT_CHOICES_7, BRANCH_CHOICES_7);
  if (random.chance(0.25)) {
    const names = random.pick([
      { tags: ['^v?0\\.[23]', 'BETA'] },
      { branches: ['^release', '^support/'] },
      { branches: ['^ma'] },
    ]);
    root.ignore = { ...root.ignore, ...names };
  }
  const part = (keys, isOutput) =>
    Object.fromEntries(
      Object.entries(keys).filter(([key]) => key !== 'workflow' && OUTPUT_KEYS.test(key) === isOutput),
    );
  const section = (isOutput) => ({
    ...part(root, isOutput),
    branches: Object.fromEntries(Object.entries(branches).map(([name, keys]) => [name, part(keys, isOutput)])),
  });
  return { workflow, calculation: section(false), output: section(true) };
}

/** A config for `history`, whose commits must be written already, or undefined for no file at all. */
export function teamConfig(random, workflow, history, major) {
  if (workflow === 'GitFlow/v1' && random.chance(0.2)) return undefined;
  const config = { 5: config5, 6: config6, 7: config7 }[major](random, workflow, history);
  return stringify(config, { aliasDuplicateObjects: false });
}
