import { basename, dirname, extname } from 'node:path';
import { Failure, orFailure } from '../errors/failure';
import { commitsBetween, type RangeCommit } from '../git/fetch/commit-range';
import { projectsBelow } from '../msbuild/project-search';
import type { Options } from '../options/table';
import { graphFor } from '../projects/graph';
import type { Project } from '../projects/project';
import type { Feed } from '../publishing/feeds/feed';
import { sectionFor } from '../release/changelog';
import { type NotesContent, notesText } from '../release/release-notes';
import type { Resolver } from '../resolver/resolver';
import { once } from '../system/cache';
import { readText } from '../system/files/text';
import type { Host } from '../system/host';
import {
  compareVersions,
  highestOf,
  highestStable,
  normalizedVersion,
  type NuGetVersion,
  parseNuGetVersion,
} from '../version/nuget-version';
import type { Resolution } from '../version/resolution';
import { cloneAt } from './changes';
import {
  changelogIn,
  type PastRelease,
  releasesOf,
  shippedProjects,
  touching,
  withAnyFeed,
  withReleaseHistory,
} from './release-history';

/** What is being released: one project, the projects that share a version, or a folder with none. */
export interface NotesSubject {
  readonly path: string;
  readonly resolution: Resolution;
  /** The breaks that this run has found already. Without them, `check-api` packs the projects. */
  readonly apiBreaks?: readonly string[];
}

const nameOf = (project: Project): string =>
  project.property('PackageId') || basename(project.file, extname(project.file));

/** A label that the scheme has made up for a build that is no release, as in `1.2.3-local`, is no part of the release to come. */
function releasedVersion({ release, scheme, ownPackageVersion, packageVersion }: Resolution): NuGetVersion {
  const version = parseNuGetVersion(ownPackageVersion ?? packageVersion);
  if (!version) throw new Failure(`${ownPackageVersion ?? packageVersion} is no NuGet version. Correct it.`);
  return release || scheme === 'project' ? version : { ...version, label: '' };
}

/** A stable release follows the stable one before it, and not its own release candidate. */
function releaseBefore(version: NuGetVersion, releases: readonly PastRelease[]): PastRelease | undefined {
  return version.label === '' ? highestStable(releases, version) : highestOf(releases, version);
}

/** A section of the project's changelog, or of the repository's. That may serve many packages, whose names then head its sections. */
function writtenNotes(
  versions: readonly string[],
  folders: readonly string[],
  names: readonly string[],
  others: () => readonly string[],
): string | undefined {
  const named = (heading: string, ids: readonly string[]): boolean =>
    heading
      .toLowerCase()
      .split(/[^\w.-]+|-v?(?=\d)/)
      .some((word) => ids.some((id) => id.toLowerCase() === word));
  const isOurs = (heading: string): boolean => named(heading, names) || !named(heading, others());
  for (const file of new Set(folders.flatMap((folder) => changelogIn(folder) ?? []))) {
    const { text } = readText(file);
    for (const version of versions) {
      const found = sectionFor(text, version, isOurs);
      if (found !== undefined) return found;
    }
  }
  return undefined;
}

/** The references whose version is not the one that the release before depended on. */
async function raisedReferences(
  projects: readonly Project[],
  previous: PastRelease,
  range: readonly RangeCommit[],
  resolver: Resolver,
): Promise<NotesContent['references']> {
  const graph = graphFor(resolver.invocation());
  const files = new Set(projects.flatMap(({ references }) => references.all));
  const needed = (await previous.published?.nuspec())?.dependencies;
  const since = new Set(range.map(({ id }) => id));
  const raised: NotesContent['references'][number][] = [];
  for (const project of [...files].map((file) => graph.project(file))) {
    const resolution =
      projects.includes(project) || !project.isPackable ? undefined : await orFailure(resolver.resolve(project.file));
    if (!resolution || resolution instanceof Failure) continue;
    const [id, version] = [(await project.packageId()) ?? nameOf(project), releasedVersion(resolution)];
    const older = (resolution.versionTags ?? []).filter(
      (tag) => !since.has(tag.commit) && compareVersions(tag.version, version) <= 0,
    );
    const written = needed?.find((one) => one.id.toLowerCase() === id.toLowerCase())?.range.match(/\d[^\s,\])]*/)?.[0];
    const before = needed ? parseNuGetVersion(written ?? '') : highestStable(older)?.version;
    const [from, to] = [before && normalizedVersion(before), normalizedVersion(version)];
    const hasChanged = before
      ? from !== to
      : needed
        ? false
        : range.some(touching([dirname(project.file)], resolver.locate(project.file).top ?? ''));
    if (hasChanged) raised.push({ id, from, to });
  }
  return raised;
}

async function notesWith(
  feed: Feed | undefined,
  { path, resolution, apiBreaks }: NotesSubject,
  resolver: Resolver,
): Promise<string> {
  const location = resolver.locate(path);
  const top = location.top ?? location.folder;
  // A package.json stands for its whole folder, and not for the .NET projects that happen to lie below it.
  const projects = basename(location.path) === 'package.json' ? [] : await shippedProjects(path, resolver);
  const version = releasedVersion(resolution);
  const ids = await Promise.all(projects.map(async (project) => feed && project.packageId()));
  const { versionTags } = await resolver.resolve(path);
  const all = await Promise.all(
    (ids.length > 0 ? ids : [undefined]).map((id) => releasesOf({ ...resolution, versionTags }, id, version, feed)),
  );
  const previous = releaseBefore(version, all.flat());

  // `bump` cannot know the height of a release to come, so it names the first of a new line by two numbers.
  const line = `${version.major}.${version.minor}`;
  const opensLine =
    resolution.scheme === 'height' && !(previous && normalizedVersion(previous.version).startsWith(`${line}.`));
  const versions = [resolution.packageVersion, normalizedVersion(version), ...(opensLine ? [line] : [])];
  const ownFolders = projects.length === 1 ? projects.map(({ file }) => dirname(file)) : [];
  const others = (): string[] =>
    projectsBelow(top).map((file) => nameOf(graphFor(resolver.invocation()).project(file)));
  const written = writtenNotes(versions, [...ownFolders, location.folder, top], projects.map(nameOf), once(others));
  if (written !== undefined) return written;

  const from = await previous?.commit();
  if (previous && from === undefined)
    throw new Failure(
      `The release before, ${normalizedVersion(previous.version)}, names no commit and has no tag, so it is not known what is new. Tag it, or write this version's section in CHANGELOG.md.`,
    );
  const range = await commitsBetween(await cloneAt(location, resolver), { from, to: resolution.commit || 'HEAD' });
  const asked = projects.flatMap(({ file }, index) => {
    const [id, baseline] = [ids[index], highestStable(all[index] ?? [], version)?.published];
    return resolver.options['check-api'] && !apiBreaks && id !== undefined && baseline
      ? [{ project: file, id, baseline }]
      : [];
  });
  return notesText({
    range,
    touchesProject: touching(projects.length > 0 ? projects.map(({ file }) => dirname(file)) : [location.folder], top),
    references: previous ? await raisedReferences(projects, previous, range, resolver) : [],
    apiBreaks:
      apiBreaks ?? (asked.length > 0 ? (await (await import('./pack-aside')).apiBreaksOf(asked, resolver)).flat() : []),
  });
}

/** The release notes as Markdown. `resolver` must be one that `usesReleases`. */
export function releaseNotes(subject: NotesSubject, resolver: Resolver): Promise<string> {
  return withAnyFeed(resolver, (feed) => notesWith(feed, subject, resolver));
}

export function notes(options: Options, host: Host): Promise<string> {
  return withReleaseHistory(options, host, false, async (resolver) =>
    releaseNotes({ path: resolver.path, resolution: await resolver.resolve() }, resolver),
  );
}
