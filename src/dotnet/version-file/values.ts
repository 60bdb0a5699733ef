import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { shownPlace } from '../../errors/describe';
import { Failure } from '../../errors/failure';
import { existingPath, isFolder } from '../../files/lookup';
import { inertLine } from '../../host/inert-text';
import { outputsOf } from '../../resolver/outputs';
import type { Resolution, SchemeName } from '../../version/resolution';
import { withoutMetadata } from '../../version/semver';
import { nativePath } from '../../msbuild/functions';
import { publicKeyOf } from './public-key';
import type { ProjectVersion } from '../../resolver/plan';

/** The MSBuild properties that Versioning.Apply.targets works from. */
export type Values = Readonly<Record<string, string>>;

/** The prefix of the properties that are also members of GitVersionInformation. */
export const GITVERSION_PREFIX = 'GitVersion_';

const TICKS_AT_1970 = 621_355_968_000_000_000n;

/** The target of each tool, which projects hang their own targets on. */
const TOOL_TARGETS: Readonly<Record<SchemeName, string>> = {
  ref: '',
  height: 'GetBuildVersion',
  tags: 'MinVer',
  flow: 'GetVersion',
};

/** Nerdbank's properties that are one of its variables. */
const NERDBANK_VARIABLES: Readonly<Record<string, string>> = {
  BuildVersion: 'Version',
  BuildVersionSimple: 'SimpleVersion',
  BuildVersionNumberComponent: 'BuildNumber',
  BuildNumber: 'BuildNumber',
  BuildingRef: 'BuildingRef',
  ChocolateyPackageVersion: 'ChocolateyPackageVersion',
  GitCommitIdShort: 'GitCommitIdShort',
  GitVersionHeight: 'VersionHeight',
  MajorMinorVersion: 'MajorMinorVersion',
  NPMPackageVersion: 'NpmPackageVersion',
  PrereleaseVersion: 'PrereleaseVersion',
  SemVerBuildSuffix: 'BuildMetadataFragment',
};

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

function ticksOf(date: unknown): string {
  const milliseconds = Date.parse(textOf(date));
  return Number.isNaN(milliseconds) ? '' : String(BigInt(milliseconds) * 10_000n + TICKS_AT_1970);
}

function nerdbankValues({ variables, ...resolution }: Resolution): Values {
  return {
    ...Object.fromEntries(Object.entries(NERDBANK_VARIABLES).map(([name, from]) => [name, textOf(variables[from])])),
    AssemblyFileVersion: resolution.fileVersion,
    AssemblyInformationalVersion: resolution.informationalVersion,
    NuGetPackageVersion: resolution.packageVersion,
    BuildVersion3Components: `${textOf(variables.MajorMinorVersion)}.${textOf(variables.BuildNumber)}`,
    GitCommitId: resolution.commit,
    GitCommitDateTicks: ticksOf(variables.GitCommitDate),
    GitCommitAuthorDateTicks: ticksOf(variables.GitCommitAuthorDate),
    PublicRelease: variables.PublicRelease === true ? 'True' : 'False',
  };
}

/** The properties that the scheme's tool sets in a build. A saved result must not name one of its own choice. */
function toolValues(resolution: Resolution): Values {
  const variables = Object.entries(resolution.variables).map(([name, value]) => [name, textOf(value)] as const);
  if (resolution.scheme === 'height') return nerdbankValues(resolution);
  if (resolution.scheme === 'flow')
    return Object.fromEntries(variables.map(([name, value]) => [GITVERSION_PREFIX + name, value]));
  return Object.fromEntries(
    variables.filter(([name]) => /^MinVer(Version|Major|Minor|Patch|PreRelease|BuildMetadata)$/.test(name)),
  );
}

/** What the scheme's tool puts in the Version property. */
export function projectVersion({ scheme, version, packageVersion }: Resolution): string {
  return scheme === 'ref' ? version : scheme === 'flow' ? withoutMetadata(version) : packageVersion;
}

export function valuesOf(resolution: Resolution): Values {
  const { scheme, variables } = resolution;
  const outputs = outputsOf(resolution);
  // To Nerdbank, the commit id that marks a private build makes no prerelease.
  const prerelease = scheme === 'height' ? textOf(variables.PrereleaseVersion) !== '' : outputs.prerelease;
  return {
    VersioningVersion: resolution.version,
    VersioningVersionPrefix: String(outputs['version-prefix']),
    VersioningVersionSuffix: String(outputs['version-suffix']),
    // GitVersion.MsBuild packs as FullSemVer, whose metadata stays in the nuspec.
    VersioningPackageVersion: scheme === 'flow' ? resolution.version : resolution.packageVersion,
    VersioningAssemblyVersion: resolution.assemblyVersion,
    VersioningFileVersion: resolution.fileVersion,
    VersioningInformationalVersion: resolution.informationalVersion,
    VersioningRelease: String(scheme === 'height' ? variables.PublicRelease === true : resolution.release),
    VersioningBranch: (scheme === 'flow' && textOf(variables.BranchName)) || resolution.ref,
    VersioningCommit: resolution.commit,
    _VersioningScheme: scheme,
    _VersioningProjectVersion: projectVersion(resolution),
    _VersioningIsPrerelease: String(prerelease),
    _VersioningToolTarget: TOOL_TARGETS[scheme],
    ...toolValues(resolution),
  };
}

/** ThisAssembly shows the key that the project is signed with. */
function keyValues({ file, property }: ProjectVersion): Values {
  const given = property('AssemblyOriginatorKeyFile')?.trim() ?? '';
  const path = /\.snk$/i.test(given) ? existingPath(resolve(dirname(file), nativePath(given))) : undefined;
  const found = path === undefined || isFolder(path) ? undefined : publicKeyOf(readFileSync(path));
  return found ? { _VersioningPublicKey: found.key, _VersioningPublicKeyToken: found.token } : {};
}

export function projectValues(project: ProjectVersion): Values {
  const { outcome, file } = project;
  if (outcome === undefined) return { _VersioningScheme: '' };
  if (!(outcome instanceof Failure)) return { ...valuesOf(outcome), ...keyValues(project) };
  const place = outcome.place ? `${shownPlace(outcome.place, dirname(file))}: ` : '';
  return { _VersioningError: inertLine(place + outcome.message) };
}
