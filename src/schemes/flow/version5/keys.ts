// https://github.com/GitTools/GitVersion/blob/5.12.0/docs/input/docs/reference/configuration.md
import { COMMON_IGNORE_KEYS, COMMON_ROOT_KEYS, type Keys, messageMode } from '../config/keys';
import type { Schema } from '../config/unknown-keys';
import { caseSensitivePattern, integer, listOf, oneOf, parsed, pattern, text } from '../config/values';
import { INCREMENTS } from '../version';

/** Version 5 reads YAML 1.1, where `yes` and `off` are booleans too. */
export const isTrue = (given: string): boolean => /^(true|y|yes|on)$/i.test(given);

const flag = parsed('true or false', (given) =>
  isTrue(given) ? true : /^(false|n|no|off)$/i.test(given) ? false : undefined,
);
const padding = parsed('a number of digits from 0 to 20', (given) =>
  /^(1?\d|20)$/.test(given) ? Number(given) : undefined,
);
const mode = oneOf('ContinuousDelivery', 'ContinuousDeployment', 'Mainline');
const increment = oneOf(...INCREMENTS, 'Inherit');

export type Mode = ReturnType<typeof mode>;

export const BRANCH_KEYS = {
  regex: pattern,
  mode,
  tag: text,
  increment,
  'prevent-increment-of-merged-branch-version': flag,
  'tag-number-pattern': caseSensitivePattern,
  // GitVersion 5.12 reads this key, and does nothing with it.
  'track-merge-target': flag,
  'commit-message-incrementing': messageMode,
  'source-branches': listOf(text),
  'is-source-branch-for': listOf(text),
  'tracks-release-branches': flag,
  'is-release-branch': flag,
  'is-mainline': flag,
  'pre-release-weight': integer,
} satisfies Keys;

export const ROOT_KEYS = {
  ...COMMON_ROOT_KEYS,
  mode,
  increment,
  'commit-message-incrementing': messageMode,
  'continuous-delivery-fallback-tag': text,
  'legacy-semver-padding': padding,
  'build-metadata-padding': padding,
  'commits-since-version-source-padding': padding,
  'update-build-number': flag,
} satisfies Keys;

/** The variables that version 6 no longer has, and the nearest that it does. */
export const DROPPED_VARIABLES: Readonly<Record<string, string>> = {
  NuGetVersion: 'SemVer',
  NuGetVersionV2: 'SemVer',
  LegacySemVer: 'SemVer',
  LegacySemVerPadded: 'SemVer',
  NuGetPreReleaseTag: 'PreReleaseTag',
  NuGetPreReleaseTagV2: 'PreReleaseTag',
  BuildMetaDataPadded: 'BuildMetaData:0000',
  CommitsSinceVersionSourcePadded: 'VersionSourceDistance:0000',
};
export const DROPPED_VARIABLE = new RegExp(`(?<=\\{\\s*)(?:${Object.keys(DROPPED_VARIABLES).join('|')})\\b`, 'g');

export const SCHEMA: Schema = {
  name: 'GitVersion 5.12',
  root: ROOT_KEYS,
  branch: BRANCH_KEYS,
  sections: { ignore: COMMON_IGNORE_KEYS },
};
