import { basename, dirname, extname } from 'node:path';
import { Failure, orFailure, unlessFailure } from '../../errors/failure';
import { firstOf, placesOf } from '../../msbuild/property-edits';
import type { Location } from '../../projects/location';
import type { Project } from '../../projects/project';
import { SCHEMES } from '../../schemes/list';
import { applyEdits, type FileEdit } from '../../system/files/edits';
import { parseJson } from '../../system/files/json';
import { addMember } from '../../system/files/json-edits';
import { readText } from '../../system/files/text';
import { parseXml } from '../../system/files/xml';
import { addLines, isNamed, newElement } from '../../system/files/xml-edits';
import { shownPath } from '../../system/shown-paths';
import type { SchemeName } from '../../version/resolution';
import { apparentPrefix } from '../../version/version-tag';

/** Projects that always have one version. A monorepo has several such groups. */
export interface MonorepoGroup {
  readonly scheme: SchemeName;
  /** Where the version is set: a config file, a line of an MSBuild file, or under `tags` the tag prefix. */
  readonly source: string;
  readonly projects: [Project, ...Project[]];
}

/** A tag prefix that a group lacks. Without `edits`, the user has to add it. */
export interface MissingPrefix {
  readonly text: string;
  readonly edits: readonly FileEdit[];
}

const CONFIG_FILES: Partial<Record<SchemeName, string>> = { height: 'version.json', flow: 'GitVersion.yml' };

async function sourceOf(project: Project, scheme: SchemeName, location: Location): Promise<string | undefined> {
  const config = CONFIG_FILES[scheme];
  if (config !== undefined) return location.fileAbove(dirname(project.file), config);
  if (scheme === 'tags') return project.property('MinVerTagPrefix');
  for (const name of ['Version', 'VersionPrefix']) {
    const places = await orFailure(placesOf([project.msbuild], firstOf(name)));
    const [setting] = places instanceof Failure ? [] : places;
    if (setting) return `${setting.place.file}:${setting.place.line ?? 0}:${setting.value}`;
  }
  return project.property('Version') || undefined;
}

/** A project that sets no version is in no group. */
export async function versionGroups(
  schemes: ReadonlyMap<Project, SchemeName>,
  location: Location,
): Promise<MonorepoGroup[]> {
  const groups: MonorepoGroup[] = [];
  for (const [project, scheme] of schemes) {
    const source = await sourceOf(project, scheme, location);
    if (source === undefined) continue;
    const group = groups.find((one) => one.scheme === scheme && one.source === source);
    if (group) group.projects.push(project);
    else groups.push({ scheme, source, projects: [project] });
  }
  return groups;
}

export const nameOf = ({ file }: Project): string => basename(file, extname(file));

/** The prefix of the project's existing tags, such as `Core/` for Acme.Core, or else one made of its name. */
function prefixFor(project: Project, tags: readonly string[], others: readonly Project[]): string {
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const namesOf = (one: Project): string[] =>
    [nameOf(one), one.property('PackageId') ?? '', nameOf(one).replace(/.*\./, '')].map(letters).filter(Boolean);
  const own = namesOf(project).filter((name) => !others.some((other) => namesOf(other).includes(name)));
  const used = tags
    .flatMap((tag) => apparentPrefix(tag) ?? [])
    .find((prefix) => /^[\w./@-]+$/.test(prefix) && own.includes(letters(prefix.replace(/[-/_@.]v$/i, ''))));
  const name = project.property('PackageId') || nameOf(project);
  return used ?? `${name.toLowerCase().replace(/[^\w.]+/g, '-')}-v`;
}

function propertyAddition(file: string, name: string, value: string): FileEdit {
  const change = (text: string): string => {
    const root = parseXml(text, file);
    const group = root.children.find((child) => isNamed(child, 'PropertyGroup') && !('Condition' in child.attributes));
    const line = newElement(name, value);
    const edit = group
      ? addLines(text, group, group.children.at(-1), [line])
      : addLines(text, root, undefined, [`<PropertyGroup>${line}</PropertyGroup>`]);
    return applyEdits(text, [edit]);
  };
  return { file, change };
}

/** version.json may be far from standard JSON, and may spell `Release`. Such a file is left to the user. */
function tagNameAddition(file: string, prefix: string): FileEdit[] {
  const { text } = readText(file);
  if (!unlessFailure(() => parseJson(text, file)) || (/"release"/i.test(text) && !text.includes('"release"')))
    return [];
  return [addMember(file, ['release', 'tagName'], `${prefix}{version}`)];
}

function hasPrefix({ scheme, source, projects }: MonorepoGroup): boolean {
  if (scheme in CONFIG_FILES) return /\b(tagName|tag-prefix)\b/i.test(readText(source).text);
  return scheme === 'tags' || projects.some((project) => project.property('VersionTagPrefix'));
}

/**
 * The groups that need their own tag prefix. With a shared prefix, one group's tag would look like a release of
 * another.
 */
export async function missingPrefixes(
  groups: readonly MonorepoGroup[],
  tags: readonly string[],
  cwd: string,
): Promise<MissingPrefix[]> {
  // Where most projects share one version, their tags stay like v1.2.3.
  const common = groups.find(({ projects }) => projects.length > 1);
  const missing: MissingPrefix[] = [];
  const taken = new Set<string>();
  for (const group of groups.filter((one) => one !== common && !hasPrefix(one))) {
    const { scheme, source, projects } = group;
    const others = groups.flatMap((one) => (one === group ? [] : one.projects));
    const prefix = prefixFor(projects[0], tags, others);
    if (taken.has(prefix))
      throw new Failure(`Two projects are called ${nameOf(projects[0])}. Give each a tag prefix of its own by hand.`);
    taken.add(prefix);
    const setting = (await SCHEMES[scheme].releaseCommands()).tagPrefixSetting(prefix);
    const edits = !(scheme in CONFIG_FILES)
      ? projects.map(({ file }) => propertyAddition(file, 'VersionTagPrefix', prefix))
      : scheme === 'height'
        ? tagNameAddition(source, prefix)
        : [];
    const files = edits.map(({ file }) => shownPath(file, cwd)).join(', ');
    missing.push({
      edits,
      text: files ? `the tag prefix ${prefix} to ${files}` : `${setting}, for ${nameOf(projects[0])}`,
    });
  }
  return missing;
}
