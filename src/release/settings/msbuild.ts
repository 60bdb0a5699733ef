import type { MsbuildProject, Setting } from '../../msbuild/project';
import { Failure, type Place, quote, UsageFailure } from '../../errors/failure';
import { readText } from '../../files/text';
import { parseXml, type XmlElement } from '../../files/xml';
import { baseVersion, configuredVersion } from '../../schemes/ref/config';
import { applyEdits } from '../../files/edits';
import { setText } from '../../files/xml-edits';
import { checkAssemblyVersion } from '../../version/limits';
import { formatSemVer } from '../../version/semver';
import type { Project } from '../project';
import { setMember } from './json-edits';
import type { Edit, VersionSetting } from './setting';

const BY_HAND = 'Edit it by hand.';
const MINIMUM = 'MinVerMinimumMajorMinor';
const MAX_INDIRECTIONS = 8;

/** The elements that set a property on one line, last first. */
function elementsAt(text: string, name: string, { file, line }: Place): XmlElement[] {
  const below = (element: XmlElement): XmlElement[] => [element, ...element.children.flatMap(below)];
  return below(parseXml(text, file))
    .filter((element) => element.line === line && element.name.toLowerCase() === name.toLowerCase())
    .reverse();
}

/** Follows a property that only repeats another, such as `$(ProductVersion)`, to where the value is written out. */
async function origin(project: MsbuildProject, first: Setting): Promise<Setting & { place: Place }> {
  let setting: Setting | undefined = first;
  for (let depth = 0; setting?.place && setting.from === 'file' && depth < MAX_INDIRECTIONS; depth++) {
    const { name, value, place }: Setting = setting;
    const texts: string[] = elementsAt(readText(place.file).text, name, place).map(({ text }) => text.trim());
    if (texts.includes(value)) return { ...setting, place };
    const other: string | undefined = /^\$\(([\w-]+)\)$/.exec(texts[0] ?? '')?.[1];
    if (other === undefined) throw new Failure(`${name} is computed, from ${quote(texts[0] ?? '')}. ${BY_HAND}`, place);
    [setting] = await project.settings([other], BY_HAND);
  }
  throw new Failure(
    `${first.name} takes its value from no file, but from the environment. Change it there.`,
    first.place,
  );
}

/** Each place that gives one of the projects the first of `names` that it has. */
async function placesOf({ location }: Project, names: readonly string[]): Promise<(Setting & { place: Place })[]> {
  const found = new Map<string, Setting & { place: Place }>();
  for (const project of await location.projects()) {
    const name = names.find((candidate) => project.defines(candidate) || project.peek(candidate));
    const [setting] = name === undefined ? [] : await project.settings([name], BY_HAND);
    const written = setting && (await origin(project, setting));
    if (written) found.set(`${written.place.file}:${written.place.line ?? 0}:${written.name}`, written);
  }
  return [...found.values()];
}

function propertyEdit({ name, value, place }: Setting & { place: Place }, version: string): Edit {
  const change = (text: string): string => {
    const element = elementsAt(text, name, place).find((candidate) => candidate.text.trim() === value);
    if (!element) throw new Failure(`${name} is no longer ${quote(value)}. Run the command again.`, place);
    return applyEdits(text, setText(text, element, version));
  };
  return { file: place.file, change };
}

function acceptVersion(text: string): string {
  if (!/^\d+(\.\d+){1,2}(-[^+]+)?$/.test(text))
    throw new UsageFailure(`${quote(text)} is no version. Write it like 1.2.3 or 1.2.3-beta.1.`);
  return formatSemVer(baseVersion({ value: text, name: 'The new version' }).value);
}

/** `VersionPrefix` or `Version`, else the version in package.json. */
export async function refSetting(project: Project): Promise<VersionSetting> {
  if (project.options['version-prefix'] !== undefined)
    throw new UsageFailure("'version-prefix' hides the version in the config, which this command edits. Remove it.");
  const configured = await configuredVersion(project.location);
  if (!configured)
    throw new Failure(
      'No version is set. Add <VersionPrefix>1.0.0</VersionPrefix> to the project or to Directory.Build.props.',
    );
  const { name, value, place } = configured;
  const places = await placesOf(project, ['VersionPrefix', 'Version']);
  const edits = (version: string): Edit[] =>
    place && /package\.json$/i.test(place.file)
      ? [setMember(place.file, 'version', () => version)]
      : places.map((written) => propertyEdit(written, version));
  return { name, value: formatSemVer(value), place, accept: acceptVersion, edits };
}

function acceptMinimum(text: string): string {
  const numbers = /^((?:0|[1-9]\d*)\.(?:0|[1-9]\d*))(?:\.0)?$/.exec(text)?.[1];
  if (numbers === undefined)
    throw new UsageFailure(
      `${MINIMUM} takes two numbers, such as 1.2. To release ${quote(text)}, use 'versioning tag'.`,
    );
  checkAssemblyVersion(numbers);
  return numbers;
}

/** The one version that MinVer's config can hold. */
export async function tagsSetting(project: Project): Promise<VersionSetting> {
  const places = await placesOf(project, [MINIMUM]);
  const [first] = places;
  if (!first) {
    throw new Failure(
      `In the tags scheme the version is in the tags, and no config holds one. To release, run 'versioning tag 1.2.0'. To head for a higher version, set ${MINIMUM} in the project.`,
    );
  }
  const other = places.find(({ value }) => value !== first.value);
  if (other) throw new Failure(`${MINIMUM} differs between the projects. Name one in 'path'.`, other.place);
  return {
    ...{ name: MINIMUM, value: first.value.includes('.') ? first.value : `${first.value}.0`, place: first.place },
    ...{ isMinimum: true, accept: acceptMinimum },
    edits: (version) => places.map((written) => propertyEdit(written, version)),
  };
}
