import { Failure, quote, UsageFailure } from '../errors/failure';
import { valueAt } from '../files/value-at';
import { TAGS } from '../git/refs';
import { baseVersion, configuredVersion } from '../schemes/ref/config';
import { shortId } from '../version/explanation';
import type { Resolution } from '../version/resolution';
import { formatSemVer, parseSemVer, withoutMetadata } from '../version/semver';
import { apparentPrefix } from '../version/version-tag';
import { commitsOf } from './commits';
import { type Project, resolveProject } from './project';

export interface WantedTag {
  readonly name: string;
  readonly commit: string;
}

async function heightTag(project: Project, given: string | undefined): Promise<WantedTag> {
  let { commit } = project.options;
  if (given !== undefined) {
    const only = commit === undefined ? undefined : await project.repository().commitId(commit);
    const found = (await commitsOf(project, given)).filter((id) => id === (only ?? id));
    if (found.length === 0)
      throw new Failure(`${quote(commit ?? '')} does not have the version ${quote(given)}. Remove 'commit'.`);
    if (found.length > 1) {
      const ids = found.slice(0, 10).map(shortId).join(', ');
      throw new Failure(`${found.length} commits have the version ${quote(given)}: ${ids}. Name one in 'commit'.`);
    }
    [commit] = found;
  }
  const resolution = await resolveProject(project, { commit });
  if (resolution.variables.VersionFileFound !== true)
    throw new Failure(
      `The commit ${shortId(resolution.commit)} has no version.json. Run 'versioning init --scheme height', and commit the file.`,
    );
  const format = valueAt(resolution.variables, 'VersionOptions', 'Release', 'TagName');
  if (typeof format === 'string' && !format.includes('{version}') && project.options['tag-prefix'] === undefined)
    throw new Failure(`'release.tagName' is ${quote(format)}. Put {version} in it.`, project.choice.place);
  return { name: resolution.tag, commit: resolution.commit };
}

function prefixOf({ tag, version }: Resolution): string {
  const ending = [version, withoutMetadata(version)].find((candidate) => tag.endsWith(candidate));
  return ending === undefined ? (apparentPrefix(tag) ?? tag.replace(/\d.*/, '')) : tag.slice(0, -ending.length);
}

/** The stable version that the build is heading for, unless the config or an option insists on a label. */
async function headingFor({ options, location }: Project, { scheme, version }: Resolution): Promise<string> {
  if (options['version-suffix'] !== undefined) return withoutMetadata(version);
  if (scheme !== 'ref') return version.replace(/[-+].*/, '');
  const given = options['version-prefix'];
  const base =
    given === undefined ? await configuredVersion(location) : baseVersion({ value: given, name: "'version-prefix'" });
  return base ? formatSemVer(base.value) : version;
}

/** The tag that releases `given`, which is a version or a whole tag. */
export async function wantedTag(project: Project, given: string | undefined): Promise<WantedTag> {
  const { options, choice } = project;
  if (choice.scheme === 'height') return heightTag(project, given);
  const repository = project.repository();
  const commit = await repository.commitId(options.commit ?? 'HEAD');
  if (
    choice.scheme === 'ref' &&
    options['version-prefix'] === undefined &&
    commit !== (await repository.commitId('HEAD'))
  )
    throw new Failure(
      "The ref scheme reads its version from the work tree. Check that commit out, and remove 'commit'.",
    );

  const resolution = await resolveProject(project);
  if (given === undefined) {
    const name =
      choice.scheme === 'flow' ? resolution.tag : prefixOf(resolution) + (await headingFor(project, resolution));
    return { name, commit };
  }
  if (apparentPrefix(given) === undefined)
    throw new UsageFailure(`${quote(given)} is no version. Write it like 1.2.3 or 1.2.3-rc.1.`);
  return { name: parseSemVer(given) ? prefixOf(resolution) + given : given, commit };
}

/** Asks the scheme what a build of the tag would be, so that no tag is made that would fail or release nothing. */
export async function checkReleases(project: Project, { name }: WantedTag): Promise<void> {
  if (project.choice.scheme === 'height') return;
  // The config's warnings have been given once.
  const host = { ...project.host, log: { ...project.host.log, warn: (): void => undefined } };
  const { release, version, tag } = await resolveProject({ ...project, host }, { ref: TAGS + name });
  if (!release || tag !== name)
    throw new Failure(
      `A build of the tag ${quote(name)} would be no release of it, but ${version}. Give the version alone, or set 'tag-prefix'.`,
    );
}
