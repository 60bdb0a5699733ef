import { createTwoFilesPatch } from 'diff';
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { PROJECT_FILE } from '../msbuild/file-kinds';
import { readerFor } from '../msbuild/project';
import { withReferences } from '../msbuild/references';
import { BuildResolvers, withBuildResolvers } from '../resolver/build-resolvers';
import { stampText } from '../dotnet/version-file/text';
import { agreedVersion, planVersions } from '../resolver/plan';
import { shownPath } from '../errors/describe';
import { Failure, quote, UsageFailure } from '../errors/failure';
import { filesBelow, workTreeOf } from '../files/lookup';
import { encodeText, readText, type SavedText } from '../files/text';
import { writeFiles } from '../files/write';
import type { Host } from '../host/host';
import { inert } from '../host/inert-text';
import type { Options } from '../options/table';
import { findVersionJson } from '../schemes/height/config-file';
import type { Resolution } from '../version/resolution';
import { assemblyInfo } from './assembly-info';
import { applyEdits } from '../files/edits';
import type { StampKind } from './kind';
import { findFiles, projectOf } from './file-search';
import { nuspec } from './nuspec';
import { packageJson } from './package-json';
import { msbuildFile } from './project';

const KINDS: readonly StampKind[] = [assemblyInfo, msbuildFile, nuspec, packageJson];
const NO_BUILD = { globals: {} };

export interface StampRequest {
  /** Files and globs to write the version into. */
  readonly patterns: readonly string[];
  /** The MSBuild file to write. */
  readonly props: string | undefined;
}

export interface StampedFile {
  readonly file: string;
  readonly before: string;
  readonly after: SavedText;
  readonly version: string;
}

function kindOf(file: string): StampKind {
  const kind = KINDS.find(({ name }) => name.test(basename(file)));
  if (kind) return kind;
  const kinds = 'AssemblyInfo.cs, .vb or .fs, a project, .props or .targets file, a .nuspec, or package.json';
  throw new Failure(`This kind of file takes no version. Name ${kinds}.`, { file });
}

/** The version of `path` where that is given. Otherwise that of the file's own project or version.json, if it has one. */
async function versionFor(file: string, project: string | undefined, resolvers: BuildResolvers): Promise<Resolution> {
  const { path } = resolvers.options;
  if (path !== undefined) return resolvers.resolve(path, NO_BUILD);
  if (project !== undefined && (await resolvers.isConfigured(project, NO_BUILD)))
    return resolvers.resolve(project, NO_BUILD);
  const folder = dirname(file);
  const config = findVersionJson(folder, workTreeOf(folder));
  return resolvers.resolve(config === undefined ? '.' : folder, NO_BUILD);
}

async function stampedFile(file: string, resolvers: BuildResolvers): Promise<StampedFile> {
  const kind = kindOf(file);
  const saved = readText(file);
  const project = projectOf(file, resolvers.host.cwd);
  const resolution = await versionFor(file, project, resolvers);
  const text = applyEdits(saved.text, kind.edits({ file, text: saved.text, resolution, project }));

  const source = resolution.explanation.reasons.find(({ topic }) => topic === 'config');
  const overwritten =
    resolution.scheme === 'ref' && source?.place?.file === file && !source.text.startsWith('VersionPrefix');
  if (overwritten && text !== saved.text) {
    resolvers.host.log.warn(
      "The version comes from this value, so a later run would add its label to the stamped one. Give that run this result in 'from', or keep the numbers in VersionPrefix.",
      source.place,
    );
  }
  return { file, before: saved.text, after: { ...saved, text }, version: resolution.version };
}

async function frozenFile(file: string, resolvers: BuildResolvers): Promise<StampedFile> {
  const before = existsSync(file) ? readText(file).text : '';
  // An empty project is a fair placeholder, and Subatomix marks its stamps with VersionSuffixIsFromStamp.
  if (!/VersioningStampFormat|VersionSuffixIsFromStamp|^\s*(<Project\s*(\/>|>\s*<\/Project>)\s*)?$/.test(before))
    throw new Failure('This file is no stamp, and would be lost. Give another name, or delete it first.', { file });

  const resolver = resolvers.with(NO_BUILD);
  const target = resolver.location();
  const below = target.path === target.folder ? filesBelow(target.folder, PROJECT_FILE) : [];
  const named = (await target.projectFiles()).filter((path) => PROJECT_FILE.test(path));
  const { certain, possible } = withReferences(named, below, readerFor(resolver.inputs), resolvers.host.cwd);
  const plan = await planVersions([...certain, ...possible], resolvers, () => NO_BUILD);
  for (const { file: project, outcome } of plan.projects)
    if (outcome instanceof Failure && certain.includes(project)) throw outcome;

  const text = stampText(plan, dirname(file), 'the command');
  const version = (plan.shared ?? agreedVersion(plan.projects))?.version ?? 'a version for each project';
  return { file, before, after: { text, encoding: 'utf8', bom: false }, version };
}

/** Works out every file's new text, and writes nothing. */
export async function planStamps({ patterns, props }: StampRequest, resolvers: BuildResolvers): Promise<StampedFile[]> {
  const { cwd, log } = resolvers.host;
  if (patterns[0]?.startsWith('!'))
    log.warn(`${quote(patterns[0])} takes no file out, since none is named before it. Put it after those patterns.`);
  const frozen = props === undefined ? undefined : resolve(cwd, props);
  const changes = frozen === undefined ? [] : [await frozenFile(frozen, resolvers)];
  for (const file of findFiles(patterns, cwd)) if (file !== frozen) changes.push(await stampedFile(file, resolvers));
  return changes;
}

/** Writes all of the files or none. */
export function applyStamps(changes: readonly StampedFile[], { cwd, log }: Host): void {
  const written = writeFiles(changes.map(({ file, after }) => ({ file, content: encodeText(after) })));
  for (const { file, version } of changes)
    log.info(`${shownPath(file, cwd)}: ${written.includes(file) ? `stamped with ${version}` : 'unchanged'}`);
}

function diffOf({ file, before, after }: StampedFile, cwd: string): string {
  const name = shownPath(file, cwd);
  const [from, to] = [before, after.text].map((text) => text.replace(/\r\n?/g, '\n'));
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, from ?? '', to ?? '', undefined, undefined, {
    context: 1,
  });
  return patch.replace(/^=+\n/, '').trimEnd();
}

function showStamps(changes: readonly StampedFile[], { cwd, log, print }: Host): void {
  for (const change of changes) {
    if (change.before === change.after.text) log.info(`${shownPath(change.file, cwd)}: unchanged`);
    else print(inert(diffOf(change, cwd)));
  }
}

export async function runStamp(request: StampRequest, dryRun: boolean, options: Options, host: Host): Promise<void> {
  if (request.patterns.length === 0 && request.props === undefined)
    throw new UsageFailure("'stamp' needs files to write the version into, or --props and a file to create.");
  const changes = await withBuildResolvers(new BuildResolvers(options, host), (resolvers) =>
    planStamps(request, resolvers),
  );
  if (dryRun) showStamps(changes, host);
  else applyStamps(changes, host);
}
