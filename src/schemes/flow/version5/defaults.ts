// The settings that GitVersion 5.12 starts from, as `dotnet-gitversion /showconfig` prints them.
import type { LiteralSection } from '../config/setting';

export const ROOT_DEFAULTS: LiteralSection = {
  'assembly-versioning-scheme': 'MajorMinorPatch',
  'assembly-file-versioning-scheme': 'MajorMinorPatch',
  'tag-prefix': '[vV]',
  'commit-date-format': 'yyyy-MM-dd',
};

const PRERELEASE = { 'pre-release-weight': 30000 };
const STABLE = {
  tag: '',
  increment: 'Patch',
  'prevent-increment-of-merged-branch-version': true,
  'is-mainline': true,
  'pre-release-weight': 55000,
};
const TOPIC = {
  ...PRERELEASE,
  increment: 'Inherit',
  'source-branches': ['develop', 'main', 'release', 'feature', 'support', 'hotfix'],
};

export const BRANCH_DEFAULTS: LiteralSection = {
  develop: {
    regex: '^dev(elop)?(ment)?$',
    tag: 'alpha',
    increment: 'Minor',
    'tracks-release-branches': true,
    'source-branches': [],
  },
  main: { ...STABLE, regex: '^master$|^main$', 'source-branches': ['develop', 'release'] },
  release: {
    ...PRERELEASE,
    regex: '^releases?[/-]',
    tag: 'beta',
    increment: 'None',
    'prevent-increment-of-merged-branch-version': true,
    'is-release-branch': true,
    'source-branches': ['develop', 'main', 'support', 'release'],
  },
  feature: { ...TOPIC, regex: '^features?[/-]' },
  'pull-request': {
    ...TOPIC,
    regex: String.raw`^(pull|pull\-requests|pr)[/-]`,
    tag: 'PullRequest',
    'tag-number-pattern': String.raw`[/-](?<number>\d+)`,
  },
  hotfix: {
    ...PRERELEASE,
    regex: '^hotfix(es)?[/-]',
    tag: 'beta',
    increment: 'Patch',
    'source-branches': ['release', 'main', 'support', 'hotfix'],
  },
  support: { ...STABLE, regex: '^support[/-]', 'source-branches': ['main'] },
};
