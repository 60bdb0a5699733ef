// The settings that GitVersion 6.8 starts from, as `dotnet-gitversion /showconfig` prints them.
import { type LiteralSection, type Section, sectionFrom } from '../config/setting';

const ROOT = {
  mode: 'ContinuousDelivery',
  label: '{BranchName}',
  increment: 'Inherit',
  'track-merge-message': true,
  'commit-message-incrementing': 'Enabled',
  'assembly-versioning-scheme': 'MajorMinorPatch',
  'assembly-file-versioning-scheme': 'MajorMinorPatch',
  'tag-prefix': '[vV]?',
  'tag-pre-release-weight': 60000,
  'commit-date-format': 'yyyy-MM-dd',
  strategies: [
    'Fallback',
    'ConfiguredNextVersion',
    'MergeMessage',
    'TaggedCommit',
    'TrackReleaseBranches',
    'VersionInBranchName',
  ],
};

const named = (prefix: string): string => String.raw`^${prefix}[\/-](?<BranchName>.+)`;
const from = (...sources: string[]): LiteralSection => ({ 'source-branches': sources });

const PASSES_TAGS = { 'when-current-commit-tagged': false };
const READS_MERGES = { 'track-merge-message': true };
const TRACKS_NOTHING = { 'track-merge-target': false, 'tracks-release-branches': false };
const PRERELEASE = { 'prevent-increment': PASSES_TAGS, 'pre-release-weight': 30000 };
const TOPIC = {
  ...PRERELEASE,
  mode: 'ManualDeployment',
  label: '{BranchName}',
  increment: 'Inherit',
  'is-main-branch': false,
};

const STABLE = {
  ...TRACKS_NOTHING,
  label: '',
  increment: 'Patch',
  'prevent-increment': { 'of-merged-branch': true },
  'is-release-branch': false,
  'is-main-branch': true,
  'pre-release-weight': 55000,
};
const MAIN = { ...STABLE, ...READS_MERGES, regex: '^master$|^main$' };
const DEVELOP = {
  ...TOPIC,
  ...READS_MERGES,
  regex: '^dev(elop)?(ment)?$',
  mode: 'ContinuousDelivery',
  label: 'alpha',
  increment: 'Minor',
  'track-merge-target': true,
  'tracks-release-branches': true,
  'is-release-branch': false,
  'pre-release-weight': 0,
};
const RELEASE = {
  ...TOPIC,
  ...TRACKS_NOTHING,
  regex: named('releases?'),
  label: 'beta',
  'prevent-increment': { ...PASSES_TAGS, 'of-merged-branch': true },
  'is-release-branch': true,
};
const FEATURE = { ...TOPIC, ...READS_MERGES, regex: named('features?') };
const HOTFIX = { ...TOPIC, regex: named('hotfix(es)?'), 'is-release-branch': true };
const PULL_REQUEST = {
  ...PRERELEASE,
  ...READS_MERGES,
  regex: String.raw`^(pull-requests|pull|pr)[\/-](?<Number>\d*)`,
  mode: 'ContinuousDelivery',
  label: 'PullRequest{Number}',
  increment: 'Inherit',
  'prevent-increment': RELEASE['prevent-increment'],
};
const ANY_NAME = '(?<BranchName>.+)';
const UNKNOWN = {
  regex: ANY_NAME,
  mode: 'ManualDeployment',
  label: '{BranchName}',
  increment: 'Inherit',
  'is-main-branch': false,
};

const WORKFLOWS: Readonly<Record<string, LiteralSection>> = {
  'GitFlow/v1': {
    ...ROOT,
    branches: {
      develop: { ...DEVELOP, ...from('main') },
      main: MAIN,
      release: { ...RELEASE, increment: 'Minor', ...from('main', 'support') },
      feature: { ...FEATURE, ...from('develop', 'main', 'release', 'support', 'hotfix') },
      'pull-request': { ...PULL_REQUEST, ...from('develop', 'main', 'release', 'feature', 'support', 'hotfix') },
      hotfix: { ...HOTFIX, label: 'beta', ...from('main', 'support') },
      support: { ...STABLE, regex: named('support'), ...from('main') },
      unknown: {
        ...UNKNOWN,
        'prevent-increment': { 'when-current-commit-tagged': true },
        ...from('main', 'develop', 'release', 'feature', 'pull-request', 'hotfix', 'support'),
      },
    },
  },
  'GitHubFlow/v1': {
    ...ROOT,
    branches: {
      main: MAIN,
      release: {
        ...RELEASE,
        ...READS_MERGES,
        increment: 'Patch',
        'prevent-increment': { ...RELEASE['prevent-increment'], 'when-branch-merged': false },
        ...from('main'),
      },
      feature: { ...FEATURE, ...from('main', 'release') },
      'pull-request': { ...PULL_REQUEST, ...from('main', 'release', 'feature') },
      unknown: {
        ...UNKNOWN,
        'prevent-increment': PASSES_TAGS,
        'track-merge-message': false,
        ...from('main', 'release', 'feature', 'pull-request'),
      },
    },
  },
  'TrunkBased/preview1': {
    ...ROOT,
    strategies: ['ConfiguredNextVersion', 'Mainline'],
    branches: {
      main: { ...MAIN, mode: 'ContinuousDeployment' },
      feature: { ...FEATURE, mode: 'ContinuousDelivery', increment: 'Minor', ...from('main') },
      hotfix: { ...HOTFIX, mode: 'ContinuousDelivery', increment: 'Patch', ...from('main') },
      'pull-request': { ...PULL_REQUEST, ...from('main', 'feature', 'hotfix') },
      unknown: { ...PRERELEASE, regex: ANY_NAME, increment: 'Patch', ...from('main') },
    },
  },
};

export const WORKFLOW_NAMES = Object.keys(WORKFLOWS);
export const DEFAULT_WORKFLOW = 'GitFlow/v1';

/** The empty name is no workflow: the config gives everything. */
export function workflowSettings(name: string): Section | undefined {
  if (name === '') return new Map();
  const workflow = WORKFLOW_NAMES.includes(name) ? WORKFLOWS[name] : undefined;
  return workflow && sectionFrom(workflow);
}
