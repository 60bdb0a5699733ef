import type { MsbuildProject, Setting } from '../../msbuild/project';
import { Failure, type Place, quote } from '../../errors/failure';
import { fileAbove } from '../../files/lookup';
import { positionAt, readText } from '../../files/text';
import { checkAssemblyVersion } from '../../version/limits';
import { formatSemVer, parseSemVer, type SemVer } from '../../version/semver';
import type { Location } from '../../msbuild/location';

const SUBATOMIX = 'Subatomix.Build.Versioning.Semantic';
const FIX = "Give the version in 'version-prefix'.";

/** A value of the config, and where it stands. */
export interface Configured<Value> {
  readonly value: Value;
  /** Such as `VersionPrefix`, or `the option 'version-prefix'`. */
  readonly name: string;
  readonly place?: Place;
}

/** Reads a version as NuGet does: missing numbers are 0, and leading zeros and a fourth 0 mean nothing. */
export function baseVersion({ value, name, place }: Configured<string>): Configured<SemVer> {
  const [, numbers = '', label = ''] = /^(\d+(?:\.\d+){0,3})(-[^+]+)?(?:\+.*)?$/.exec(value) ?? [];
  const [major, minor = 0, patch = 0, fourth = 0] = numbers.split('.').map(Number);
  checkAssemblyVersion(numbers, place);
  if (fourth !== 0)
    throw new Failure(
      `${name} is ${quote(value)}, and SemVer has no fourth number. Remove it, or give 'version-prefix'.`,
      place,
    );
  const version = numbers ? parseSemVer(`${major ?? 0}.${minor}.${patch}${label}`) : undefined;
  if (!version)
    throw new Failure(`${name} is ${quote(value)}, which is no version. Write it like 1.2.3 or 1.2.3-beta.1.`, place);
  return { value: { ...version, metadata: '' }, name, place };
}

async function versionSetting(project: MsbuildProject): Promise<Setting | undefined> {
  for (const name of ['VersionPrefix', 'Version']) {
    const [setting] = await project.settings([name], FIX);
    // dotnet answers 1.0.0 when nothing sets it.
    if (setting && (setting.value !== '1.0.0' || setting.from !== 'file' || project.defines(name))) return setting;
  }
  return undefined;
}

async function packageJsonVersion({ folder, top }: Location): Promise<Configured<string> | undefined> {
  const file = fileAbove(folder, 'package.json', top ?? folder);
  if (file === undefined) return undefined;
  const { member, parseJson } = await import('../../files/json');
  const { text } = readText(file);
  const node = member(parseJson(text, file), 'version');
  if (!node) return undefined;
  const value = node.type === 'string' ? String(node.value) : text.slice(node.offset, node.offset + node.length);
  return { value: value.trim(), name: "'version'", place: { file, line: positionAt(text, node.offset).line } };
}

/** The version in the MSBuild files, else in package.json. */
export async function configuredVersion(location: Location): Promise<Configured<SemVer> | undefined> {
  const versionOf = async (project: MsbuildProject): Promise<Configured<SemVer> | undefined> => {
    const setting = await versionSetting(project);
    return setting && baseVersion(setting);
  };
  const agreed = await location.agreed(await location.projects(), versionOf, ({ value }) => formatSemVer(value));
  const fallback = agreed ? undefined : await packageJsonVersion(location);
  return agreed ?? (fallback && baseVersion(fallback));
}

function agreedSetting(
  location: Location,
  projects: MsbuildProject[],
  name: string,
  option: string,
): Promise<Setting | undefined> {
  const ask = async (project: MsbuildProject): Promise<Setting | undefined> =>
    (await project.settings([name], `Give it in '${option}'.`))[0];
  return location.agreed(projects, ask, ({ value }) => `${name} ${quote(value)}`);
}

/** `certain` also asks dotnet about projects that are not seen to set it, where an unread import might. */
export async function configuredTagPrefix(location: Location, certain: boolean): Promise<Setting | undefined> {
  const name = 'VersionTagPrefix';
  const projects = (await location.projects()).filter(
    (project) => certain || project.defines(name) || project.peek(name),
  );
  return agreedSetting(location, projects, name, 'tag-prefix');
}

/** Subatomix takes `VersionSuffix` verbatim. Elsewhere it is a default for local builds, which a ref replaces. */
export async function configuredSuffix(location: Location): Promise<Setting | undefined> {
  const projects = (await location.projects()).filter((project) => project.reference(SUBATOMIX));
  return agreedSetting(location, projects, 'VersionSuffix', 'version-suffix');
}

export function describeVersion({ value, name }: Configured<SemVer>): string {
  return `${name} is ${formatSemVer(value)}`;
}
