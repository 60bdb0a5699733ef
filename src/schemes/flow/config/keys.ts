// https://gitversion.net/docs/reference/configuration
import { type Increment, INCREMENTS } from '../version';
import { faultIn, isSection, type Section } from './setting';
import {
  commaListOf,
  commitId,
  date,
  flag,
  format,
  integer,
  listOf,
  oneOf,
  pattern,
  type Reader,
  text,
} from './values';

export type Keys = Readonly<Record<string, Reader<unknown>>>;

/** A key that was not given, or was given as null, is absent. */
export type Values<Of extends Keys> = { readonly [Key in keyof Of]?: ReturnType<Of[Key]> };

export const section: Reader<Section> = (setting, path) => {
  if (isSection(setting.value)) return setting.value;
  throw faultIn(path, setting, 'must hold keys and values, indented on the lines below it.');
};

export const PREVENT_INCREMENT_KEYS = {
  'of-merged-branch': flag,
  'when-branch-merged': flag,
  'when-current-commit-tagged': flag,
} satisfies Keys;

export const BRANCH_KEYS = {
  regex: pattern,
  mode: oneOf('ManualDeployment', 'ContinuousDelivery', 'ContinuousDeployment'),
  label: text,
  increment: oneOf(...INCREMENTS, 'Inherit'),
  'prevent-increment': section,
  'track-merge-target': flag,
  'track-merge-message': flag,
  'commit-message-incrementing': oneOf('Enabled', 'Disabled', 'MergeMessageOnly'),
  'source-branches': listOf(text),
  'is-source-branch-for': listOf(text),
  'tracks-release-branches': flag,
  'is-release-branch': flag,
  'is-main-branch': flag,
  'pre-release-weight': integer,
} satisfies Keys;

export const IGNORE_KEYS = { sha: listOf(commitId), 'commits-before': date, paths: listOf(pattern) } satisfies Keys;

const assemblyScheme = oneOf('MajorMinorPatchTag', 'MajorMinorPatch', 'MajorMinor', 'Major', 'None');
const strategy = oneOf(
  'None',
  'Fallback',
  'ConfiguredNextVersion',
  'MergeMessage',
  'TaggedCommit',
  'TrackReleaseBranches',
  'VersionInBranchName',
  'Mainline',
);

export const ROOT_KEYS = {
  ...BRANCH_KEYS,
  workflow: text,
  'next-version': text,
  'tag-prefix': pattern,
  'version-in-branch-pattern': pattern,
  'semantic-version-format': oneOf('Strict', 'Loose'),
  strategies: commaListOf(strategy),
  'major-version-bump-message': pattern,
  'minor-version-bump-message': pattern,
  'patch-version-bump-message': pattern,
  'no-bump-message': pattern,
  'merge-message-formats': section,
  'tag-pre-release-weight': integer,
  'commit-date-format': format,
  'update-build-number': flag,
  'assembly-versioning-scheme': assemblyScheme,
  'assembly-file-versioning-scheme': assemblyScheme,
  'assembly-versioning-format': format,
  'assembly-file-versioning-format': format,
  'assembly-informational-format': format,
  ignore: section,
  branches: section,
} satisfies Keys;

export type Strategy = ReturnType<typeof strategy>;
export type AssemblyScheme = ReturnType<typeof assemblyScheme>;

/** What the config says of a kind of branch, with the keys under `prevent-increment` brought up beside the others. */
export type BranchSettings = Values<typeof BRANCH_KEYS & typeof PREVENT_INCREMENT_KEYS> & {
  readonly increment: Increment | 'Inherit';
};

export function readKeys<Of extends Keys>(given: Section | undefined, keys: Of, prefix = ''): Values<Of> {
  const entries = Object.entries(keys).flatMap(([key, read]) => {
    const setting = given?.get(key);
    return setting && setting.value !== null ? [[key, read(setting, prefix + key)]] : [];
  });
  return Object.fromEntries(entries) as Values<Of>;
}
