// What `init` tells the user about the pipeline that it wrote.
import type { NuGetVersion } from '../../version/nuget-version';
import type { SchemeName } from '../../version/resolution';
import type { Contents } from './contents';
import { nameOf } from './monorepo';
import { type PipelineJob, PIPELINES, type PipelineService } from './pipelines';

export function whatIsShipped({ packages, applications }: Contents): string[] {
  const packed = `The pipeline packs ${packages.map(nameOf).join(', ')}, and pushes each release to the feed.`;
  const published = `The pipeline publishes ${applications.map(nameOf).join(', ')} into 'artifacts'.`;
  const noPackage = 'It makes no package. To get one of a library, set IsPackable to true there.';
  if (packages.length > 0) return [packed, ...(applications.length > 0 ? [published] : [])];
  return applications.length > 0 ? [`${published} ${noPackage}`] : [];
}

interface ReleaseSetup {
  readonly hasPackages: boolean;
  readonly hasTags: boolean;
  readonly mainBranch: string;
  /** The version that the config starts at, if `init` writes one. */
  readonly start?: NuGetVersion;
}

export function howToRelease(
  schemes: readonly SchemeName[],
  { hasPackages, hasTags, mainBranch, start }: ReleaseSetup,
): string[] {
  const sentences = schemes.map((scheme) => {
    if (scheme === 'project' && hasPackages)
      return `A push to ${mainBranch} releases each version that the feed lacks. A change to a published package fails the build until its version is raised, which 'versioning bump' does.`;
    // With no tag to count from, a plain 'versioning tag' would release 0.0.0.
    if (scheme === 'tags' && !hasTags && schemes.length === 1)
      return "A release is a version tag: 'versioning tag 1.0.0 --push' makes the first. Other builds are not released.";
    if (scheme !== 'height')
      return "A release is a version tag: 'versioning tag --push' makes one. Other builds are not released.";
    if (!start) return "Every push to a ref in 'publicReleaseRefSpec' of version.json is a release.";
    const line = `${start.major}.${start.minor}`;
    return `Every push to ${mainBranch} is a release, from ${line}.1-alpha on. The third number counts commits, so there will be no ${line}.0. 'versioning prepare-release' starts the stable releases.`;
  });
  return [...new Set(sentences)];
}

/** The pipeline names its scheme in an option. Without this property, a local command would give another version. */
export const howToKeepScheme = (scheme: SchemeName): string =>
  `So that local commands use this scheme too, put <VersioningScheme>${scheme}</VersioningScheme> in Directory.Build.props.`;

export function whatTheServiceNeeds(service: PipelineService, { push, createTag }: PipelineJob): string[] {
  const { key, tags } = PIPELINES[service];
  return [
    ...(push ? [`Put the feed's API key in ${key}.`] : []),
    ...(createTag && tags !== undefined && (push ?? service === 'azure') ? [`To tag releases, ${tags}.`] : []),
  ];
}
