import { Failure, quote } from '../../errors/failure';
import type { Repository } from '../../git/read/repository';
import { parseSemVer, type SemVer, withoutMetadata } from '../../version/semver';
import type { SchemeContext, SchemeResult } from '../scheme';
import { countHeight } from './count';
import { numbersOf } from './numbers';
import { publicityOf } from './public-release';
import { explainHeight } from './reasons';
import { type Facts, scalarsOf, semVer2Of, variablesOf } from './variables';
import type { VersionConfig } from './version-json';

const PLACEHOLDER = '{version}';

async function shortCommitOf(
  commit: string,
  config: VersionConfig | undefined,
  repository: Repository,
): Promise<string> {
  const { GitCommitIdShortAutoMinimum: minimum = 0, GitCommitIdShortFixedLength: fixed = 10 } = config?.settings ?? {};
  if (minimum <= 0) {
    if (fixed >= 1 && fixed <= commit.length) return commit.slice(0, fixed);
    throw new Failure(
      `'gitCommitIdShortFixedLength' is ${fixed}. Give a length from 1 to ${commit.length}.`,
      config?.places.GitCommitIdShortFixedLength,
    );
  }
  // Nerdbank lengthens it two digits at a time.
  const unique = await repository.uniqueLength(commit, minimum);
  return commit.slice(0, unique + ((unique - minimum) % 2));
}

function tagFormatOf(config: VersionConfig | undefined, { options }: SchemeContext): string {
  const prefix = options['tag-prefix'];
  return prefix === undefined ? (config?.settings.Release?.TagName ?? `v${PLACEHOLDER}`) : prefix + PLACEHOLDER;
}

function versionInTag(format: string, name: string): SemVer | undefined {
  const [before = '', after = ''] = format.split(PLACEHOLDER);
  return name.startsWith(before) && name.endsWith(after)
    ? parseSemVer(name.slice(before.length, name.length - after.length))
    : undefined;
}

/** version.json and the git height, as Nerdbank.GitVersioning has them. */
export async function heightScheme(context: SchemeContext): Promise<SchemeResult> {
  const { build, options, warn } = context;
  const count = await countHeight(context);
  const { commit, config, height } = count;
  if (!count.numbersFrom?.settings.Version)
    warn(
      `No version.json at or above ${quote(context.location.folder)} sets a version, so it is 0.0.0. Add one: { "version": "1.0" }`,
    );

  const repository = await context.repository();
  const publicity = await publicityOf(context, config, commit, count.head);
  const facts: Facts = {
    ...publicity,
    ...(await repository.objects.commit(commit)),
    ...{ commit, height, settings: config?.settings },
    numbers: numbersOf(count.numbersFrom, height, commit),
    shortCommit: await shortCommitOf(commit, config, repository),
    metadata: options['build-metadata']?.split('.') ?? [],
  };
  const variables = context.detailed ? variablesOf(facts) : scalarsOf(facts);

  const format = tagFormatOf(config, context);
  const released = semVer2Of({ ...facts, isPublic: true, metadata: [] });
  if (!format.includes(PLACEHOLDER))
    warn(
      `'release.tagName' is ${quote(format)}, so every release has the same tag. Put ${PLACEHOLDER} in it.`,
      config?.places.Release,
    );
  const tag = format.replaceAll(PLACEHOLDER, () => released);
  const built = build.ref?.kind === 'tag' ? withoutMetadata(build.ref.name) : undefined;
  if (
    built !== undefined &&
    (versionInTag(format, built) ?? parseSemVer(built.replace(/^v/, ''))) &&
    built !== tag &&
    built.replace(/^v/, '') !== released
  ) {
    warn(
      `The tag ${quote(built)} contradicts the version of its commit, ${released}, which is used. Tag it ${quote(tag)}.`,
      config?.places.Version,
    );
  }

  return {
    version: variables.SemVer2,
    release: publicity.isPublic && build.ref?.kind !== 'pull-request',
    tag,
    packageVersion: variables.NuGetPackageVersion,
    assemblyVersion: variables.AssemblyVersion,
    fileVersion: variables.AssemblyFileVersion,
    informationalVersion: variables.AssemblyInformationalVersion,
    commit,
    ref: publicity.buildingRef.startsWith('refs/') ? publicity.buildingRef : undefined,
    variables,
    explanation: context.detailed ? explainHeight(count, publicity, !context.many) : { reasons: [] },
    versionOfTag: (name) => versionInTag(format, name),
  };
}

export { findVersionJson } from './config-file';
