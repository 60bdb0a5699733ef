import { quote } from '../../../errors/failure';
import type { Pattern } from '../../../patterns/dotnet-regex';
import { prefixedVersion } from '../names';
import type { Version } from '../version';
import {
  BRANCH_KEYS,
  type BranchSettings,
  IGNORE_KEYS,
  PREVENT_INCREMENT_KEYS,
  readKeys,
  ROOT_KEYS,
  section,
  type Values,
} from './keys';
import { faultIn, overlay, type Section, sectionOf, type Setting, textOf } from './setting';
import { pattern } from './values';
import { DEFAULT_WORKFLOW, PATTERN_DEFAULTS, WORKFLOW_NAMES, workflowSettings } from './workflows';

/** One entry under `branches`. */
export interface BranchEntry {
  readonly key: string;
  readonly settings: BranchSettings;
  /** The patterns of the entries that such a branch may be made from. */
  readonly sources: readonly Pattern[];
}

export interface Config {
  readonly workflow: string;
  readonly root: Values<typeof ROOT_KEYS>;
  /** What holds for a branch where its entry is silent. */
  readonly fallback: BranchSettings;
  readonly branches: readonly BranchEntry[];
  readonly ignore: Values<typeof IGNORE_KEYS>;
  /** Each of these two captures a `version`. */
  readonly prefixedVersion: Pattern;
  readonly versionInBranch: Pattern;
  readonly bumpMessages: Readonly<Record<'major' | 'minor' | 'patch' | 'none', Pattern>>;
  readonly mergeFormats: readonly Pattern[];
  /** Fails if it is no version, which matters only to the strategy that asks. */
  readonly nextVersion: () => Version | undefined;
}

/** What only a workflow gives, and no version can do without. */
const REQUIRED = [
  'assembly-versioning-scheme',
  'assembly-file-versioning-scheme',
  'tag-pre-release-weight',
  'commit-date-format',
] as const;

/** Lays what the user gave over its workflow. */
export function configOf(given: Section): Config {
  const workflow = textOf(given.get('workflow')) ?? DEFAULT_WORKFLOW;
  const base = workflowSettings(workflow);
  if (!base)
    throw faultIn(
      'workflow',
      given.get('workflow'),
      `cannot be ${quote(workflow)}. Give one of ${WORKFLOW_NAMES.join(', ')}.`,
    );
  const all = overlay(base, given);
  const root = readKeys(all, ROOT_KEYS);
  const missing = REQUIRED.find((key) => root[key] === undefined);
  if (missing)
    throw faultIn(
      missing,
      all.get(missing) ?? all.get('workflow'),
      'has no value. Give it one, or leave it to a workflow.',
    );

  const derived = (key: string, value: string): Pattern => pattern({ ...all.get(key), value }, key);
  const orDefault = (key: keyof typeof PATTERN_DEFAULTS): Pattern => root[key] ?? derived(key, PATTERN_DEFAULTS[key]);
  const inBranch = root['version-in-branch-pattern']?.text || PATTERN_DEFAULTS['version-in-branch-pattern'];
  const config: Config = {
    workflow,
    root,
    fallback: {
      'when-current-commit-tagged': true,
      'track-merge-message': true,
      ...branchSettings(all, '', 'Inherit'),
    },
    branches: branchEntries(root.branches ?? new Map()),
    ignore: readKeys(root.ignore, IGNORE_KEYS, 'ignore.'),
    prefixedVersion: derived('tag-prefix', `^(${root['tag-prefix']?.text ?? ''})(?<version>.*)$`),
    versionInBranch: derived('version-in-branch-pattern', inBranch.replace(/^\^*/, '^')),
    bumpMessages: {
      major: orDefault('major-version-bump-message'),
      minor: orDefault('minor-version-bump-message'),
      patch: orDefault('patch-version-bump-message'),
      none: orDefault('no-bump-message'),
    },
    mergeFormats: [...(root['merge-message-formats'] ?? [])].map(([key, setting]) =>
      pattern(setting, `merge-message-formats.${key}`),
    ),
    nextVersion: () => nextVersion(all.get('next-version'), config),
  };
  for (const key of ['mode', 'commit-message-incrementing'] as const) {
    const lacking =
      root[key] === undefined &&
      (config.branches.length === 0 || config.branches.some(({ settings }) => !settings[key]));
    if (lacking)
      throw faultIn(key, all.get(key) ?? all.get('workflow'), 'has no value. Give it one at the top of the config.');
  }
  return config;
}

function branchSettings(given: Section, prefix: string, increment: BranchSettings['increment']): BranchSettings {
  if (given.get('increment')?.value === null) {
    throw faultIn(`${prefix}increment`, given.get('increment'), 'has no value. Give it one, or remove it.');
  }
  const settings = readKeys(given, BRANCH_KEYS, prefix);
  return {
    increment,
    ...settings,
    ...readKeys(settings['prevent-increment'], PREVENT_INCREMENT_KEYS, `${prefix}prevent-increment.`),
  };
}

function branchEntries(given: Section): BranchEntry[] {
  const entries = [...given].map(([key, setting]) => {
    const path = `branches.${key}`;
    const keys = setting.value === null ? sectionOf(setting) : section(setting, path);
    const settings = branchSettings(keys, `${path}.`, 'None');
    if (!settings.regex)
      throw faultIn(path, setting, "has no 'regex'. Add one that matches the names of its branches.");
    for (const list of ['source-branches', 'is-source-branch-for'] as const) {
      const unknown = settings[list]?.find((name) => !given.has(name));
      const fix = `Use one of ${[...given.keys()].join(', ')}.`;
      if (unknown !== undefined)
        throw faultIn(
          `${path}.${list}`,
          keys.get(list),
          `names ${quote(unknown)}, which is not under 'branches'. ${fix}`,
        );
    }
    return { key, settings, regex: settings.regex };
  });
  return entries.map(({ key, settings }) => {
    const sources = entries.filter(
      (other) =>
        settings['source-branches']?.includes(other.key) || other.settings['is-source-branch-for']?.includes(key),
    );
    return { key, settings, sources: sources.map(({ regex }) => regex) };
  });
}

function nextVersion(setting: Setting | undefined, config: Config): Version | undefined {
  const given = textOf(setting);
  if (!given) return undefined;
  const version = prefixedVersion(given, config);
  if (version) return version;
  const fix =
    "Give three numbers, such as 1.2.0, after the 'tag-prefix' if that is not optional; or set 'semantic-version-format: Loose'.";
  throw faultIn('next-version', setting, `cannot be ${quote(given)}. ${fix}`);
}
