import { basename, dirname, join } from 'node:path';
import type { MsbuildProject } from '../msbuild/project';
import { Failure, type Place, quote, UsageFailure } from '../errors/failure';
import { fileAbove, foldersUp, pathFrom } from '../files/lookup';
import { GitFolder } from '../git/read/git-folder';
import type { Options } from '../options/table';
import type { SchemeName } from '../version/resolution';
import type { Clones } from './clones';
import { findGitVersionFile, flowOptionIn } from '../schemes/flow/config-file';
import { configuredVersion } from '../schemes/ref/config';
import type { Scheme } from '../schemes/scheme';
import type { Location } from '../msbuild/location';

/** Each is loaded only when it is used. */
export const SCHEMES: Readonly<Record<SchemeName, () => Promise<Scheme>>> = {
  ref: async () => (await import('../schemes/ref')).refScheme,
  height: async () => (await import('../schemes/height')).heightScheme,
  tags: async () => (await import('../schemes/tags')).tagsScheme,
  flow: async () => (await import('../schemes/flow')).flowScheme,
};

const VERSION_JSON = 'version.json';

export interface Choice {
  readonly scheme: SchemeName;
  /** Completes "because …". */
  readonly why: string;
  readonly place?: Place;
  /** True when nothing in the repository or the options asks for this scheme. */
  readonly byDefault?: boolean;
  /** Set when the config lies below the target: these projects have it, and must agree. */
  readonly projects?: readonly MsbuildProject[];
}

function byOption(options: Options): Choice | undefined {
  const scheme = options.scheme ?? 'auto';
  if (options['version-prefix'] !== undefined) {
    if (scheme === 'auto' || scheme === 'ref') return { scheme: 'ref', why: "'version-prefix' is given" };
    throw new UsageFailure(
      `'version-prefix' belongs to the ref scheme, and 'scheme' is ${scheme}. Remove one of them.`,
    );
  }
  if (scheme !== 'auto') return { scheme, why: "the option 'scheme' says so" };
  const option = flowOptionIn(options);
  return option === undefined ? undefined : { scheme: 'flow', why: `'${option}' is given` };
}

/** The scheme is loaded only where there is a file for it to look at. */
async function versionJsonOf(folder: string, { top }: Location): Promise<string | undefined> {
  return fileAbove(folder, VERSION_JSON, top) && (await import('../schemes/height')).findVersionJson(folder, top);
}

function byFile(scheme: SchemeName, file: string | undefined): Choice | undefined {
  return file === undefined ? undefined : { scheme, why: `there is a ${basename(file)}`, place: { file } };
}

const REFERENCES: readonly (readonly [SchemeName, string])[] = [
  ['flow', 'GitVersion.MsBuild'],
  ['flow', 'GitVersionTask'],
  ['tags', 'MinVer'],
  ['height', 'Nerdbank.GitVersioning'],
];

async function byReference(location: Location): Promise<Choice | undefined> {
  const projects = await location.projects();
  for (const [scheme, id] of REFERENCES) {
    const reference = projects.flatMap((project) => project.reference(id) ?? [])[0];
    if (reference) return { scheme, why: `${id} is referenced`, place: reference.place };
  }
  return undefined;
}

/** A sparse checkout can leave out the very file that holds the config. */
async function byHiddenFile({ folder, top, path }: Location, clones: Clones): Promise<Choice | undefined> {
  if (top === undefined || !new GitFolder(top).maybeSparse()) return undefined;
  const names = [VERSION_JSON, 'GitVersion.yml', 'GitVersion.yaml', 'Directory.Build.props'];
  const paths = foldersUp(folder, top).flatMap((place) => names.map((name) => pathFrom(top, join(place, name))));
  const hidden = await (await clones.of({ top, path })).hiddenBySparseCheckout(paths);
  const versionJson = hidden.find((file) => basename(file).toLowerCase() === VERSION_JSON);
  if (versionJson !== undefined || hidden[0] === undefined)
    return byFile('height', versionJson && join(top, versionJson));
  throw new Failure(
    `The sparse checkout leaves out ${quote(hidden[0])}, which may hold the version config. Add it to the checkout.`,
  );
}

async function byProjectsBelow(location: Location): Promise<Choice | undefined> {
  const versioned: string[] = [];
  for (const file of await location.projectFiles())
    if (dirname(file) !== location.folder && (await versionJsonOf(dirname(file), location))) versioned.push(file);
  if (versioned.length === 0) return undefined;
  // A project that another tool versions has a say too.
  const hasConfig = (project: MsbuildProject): boolean =>
    versioned.includes(project.file) || REFERENCES.some(([scheme, id]) => scheme !== 'height' && project.reference(id));
  return {
    scheme: 'height',
    why: 'its projects have a version.json',
    projects: (await location.projects()).filter(hasConfig),
  };
}

async function byVersion(location: Location): Promise<Choice | undefined> {
  const version = await configuredVersion(location);
  return version && { scheme: 'ref', why: `${version.name} is set`, place: version.place };
}

/** The first rule that applies. */
export async function chooseScheme(options: Options, location: Location, clones: Clones): Promise<Choice> {
  return (
    byOption(options) ??
    byFile('height', await versionJsonOf(location.folder, location)) ??
    byFile('flow', findGitVersionFile(location)) ??
    (await byHiddenFile(location, clones)) ??
    (await byProjectsBelow(location)) ??
    (await byReference(location)) ??
    (await byVersion(location)) ?? { scheme: 'tags', why: 'no version config was found', byDefault: true }
  );
}
