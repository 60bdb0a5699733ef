import { type Section, sectionOf, type Setting, textOf } from '../config/setting';

/** A key that tells which version of GitVersion a file was written for. */
export interface Sign {
  readonly name: string;
  readonly setting: Setting;
}

/** Keys of version 5 that have no counterpart. */
export const DROPPED_KEYS = [
  'tag-number-pattern',
  'continuous-delivery-fallback-tag',
  'legacy-semver-padding',
  'build-metadata-padding',
  'commits-since-version-source-padding',
];
const ONLY_IN_5 = [...DROPPED_KEYS, 'tag', 'is-mainline', 'prevent-increment-of-merged-branch-version'];
const ONLY_IN_6 = [
  'workflow',
  'label',
  'strategies',
  'prevent-increment',
  'is-main-branch',
  'track-merge-message',
  'semantic-version-format',
  'version-in-branch-pattern',
];
const CHANGED_MEANING = ['mode', 'next-version', 'tag-prefix'];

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

/** Asks about each key at the top and in every branch entry. `describe` gives what to add to the key's name, or false. */
function signs(root: Section, describe: (key: string, value: string) => string | false): Sign[] {
  const entries = [...sectionOf(root.get('branches'))].map(
    ([name, entry]) => [`branches.${name}.`, sectionOf(entry)] as const,
  );
  return [['', root] as const, ...entries].flatMap(([prefix, keys]) =>
    [...keys].flatMap(([key, setting]) => {
      const detail = describe(key, textOf(setting) ?? '');
      return detail === false ? [] : [{ name: prefix + key + detail, setting }];
    }),
  );
}

export function signsOf5(root: Section): Sign[] {
  const found = signs(root, (key, value) => {
    if (key === 'mode') return /^mainline$/i.test(value) && `: ${value}`;
    const variable = /^assembly-.*-format$/.test(key) ? value.match(DROPPED_VARIABLE)?.[0] : undefined;
    return variable === undefined ? ONLY_IN_5.includes(key) && '' : `: {${variable}}`;
  });
  const master = sectionOf(root.get('branches')).get('master');
  return master && !sectionOf(master).has('regex') ? [...found, { name: 'branches.master', setting: master }] : found;
}

export function isPlainly6(root: Section): boolean {
  const found = signs(
    root,
    (key, value) => (ONLY_IN_6.includes(key) || (key === 'mode' && /^manual/i.test(value))) && '',
  );
  return found.length > 0 || sectionOf(root.get('ignore')).has('paths');
}

/** Keys that both versions accept, and read differently. */
export function ambiguousKeys(root: Section): Sign[] {
  return signs(root, (key) => CHANGED_MEANING.includes(key) && '');
}
