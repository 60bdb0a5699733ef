import { dirname, resolve } from 'node:path';
import { Failure, quote } from '../errors/failure';
import type { Host } from '../host/host';
import { cached } from '../memo/cache';
import type { Options } from '../options/table';
import { chooseScheme } from './choice';
import { findVersionJson } from '../schemes/height/config-file';
import { configuredVersion } from '../schemes/ref/config';
import { Resolver } from './resolver';
import type { Resolution } from '../version/resolution';
import { isLabel } from '../version/semver';
import { PROJECT_FILE } from '../msbuild/file-kinds';
import { nativePath } from '../msbuild/functions';
import { givenProperty } from '../msbuild/invocation';
import { type MsbuildProject, readerFor } from '../msbuild/project';

/** What a build says about one project, beyond its files. */
export interface Circumstances {
  readonly globals: Readonly<Record<string, string>>;
  /** Options that the build's properties stand for. */
  readonly options?: Options;
  /** A label for the ref scheme. Without it, a global VersionSuffix counts. */
  readonly suffix?: string;
}

const normalized = (value: string | undefined): string | undefined => value?.trim().toLowerCase();

type Reading = (project: MsbuildProject) => string | undefined;

/** What the project at `path` says, or all of those in a folder or solution, if they say the same. */
async function unanimous(path: string, resolver: Resolver, read: Reading): Promise<string | undefined> {
  const reader = readerFor(resolver.inputs);
  const location = resolver.location(path);
  if (PROJECT_FILE.test(path)) return read(reader.project(location.path));
  try {
    const [first, ...rest] = (await location.projectFiles()).map((file) => read(reader.project(file)));
    return rest.every((other) => other === first) ? first : undefined;
  } catch (error) {
    // A folder may hold a broken project, such as a template, that is never built.
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Nerdbank's GitVersionBaseDirectory gives a project the version of another folder. */
async function versionedPath(path: string, resolver: Resolver): Promise<string> {
  const base = await unanimous(path, resolver, (project) => {
    const given = project.peek('GitVersionBaseDirectory');
    return given && resolve(dirname(project.file), nativePath(given));
  });
  return base && findVersionJson(base, resolver.location(path).top) ? base : path;
}

/** The resolvers of one build. Projects in the same circumstances, which is usually all of them, share one. */
export class BuildResolvers {
  readonly host: Host;
  private readonly made = new Map<string, Resolver>();

  /** `warned` are warnings that the user has seen already. */
  constructor(
    readonly options: Options,
    host: Host,
    warned: readonly string[] = [],
  ) {
    const seen = new Set(warned);
    const warn: Host['log']['warn'] = (text, place) => {
      if (!seen.has(text)) host.log.warn(text, place);
      seen.add(text);
    };
    this.host = { ...host, log: { info: (text) => host.log.info(text), warn } };
  }

  with({ globals, options }: Circumstances): Resolver {
    const key = JSON.stringify([globals, options ?? {}]);
    return cached(
      this.made,
      key,
      () => new Resolver({ ...options, ...this.options }, this.host, { many: true, globals }),
    );
  }

  /** Whether anything but the last default gives the project a version. */
  async isConfigured(file: string, circumstances: Circumstances): Promise<boolean> {
    const resolver = this.with(circumstances);
    const { options, clones } = resolver;
    if (options.from !== undefined) return resolver.resolve(file).then(Boolean, () => false);
    if (options['version-prefix'] !== undefined) return true;
    const location = resolver.location(await versionedPath(file, resolver));
    if (options.scheme === 'ref') return (await configuredVersion(location)) !== undefined;
    if (options.scheme === 'height') return findVersionJson(location.folder, location.top) !== undefined;
    return !(await chooseScheme(options, location, clones)).byDefault;
  }

  /** Resolves with the properties that the scheme's own tool would have obeyed. */
  async resolve(path: string, circumstances: Circumstances): Promise<Resolution> {
    const base = this.with(circumstances);
    if (base.options.from !== undefined) return base.resolve(path);
    const property = async (name: string): Promise<string | undefined> =>
      (await unanimous(path, base, (project) => normalized(project.peek(name)))) ??
      (PROJECT_FILE.test(path) ? undefined : normalized(givenProperty(base.inputs, name)));
    const isPublic = await property('PublicRelease');
    const suffix = circumstances.suffix ?? circumstances.globals.versionsuffix;
    const labelled = suffix && (await chooseScheme(base.options, base.location(path), base.clones)).scheme === 'ref';
    if (labelled && !isLabel(suffix))
      throw new Failure(`VersionSuffix is ${quote(suffix)}, which is no prerelease label. Write it like rc.1.`);
    const options: Options = {
      ...(isPublic && { 'public-release': isPublic === 'true' }),
      ...((await property('GitVersion_NoFetchEnabled')) === 'true' && { fetch: 'never' }),
      ...(labelled && { 'version-suffix': suffix }),
    };
    return this.with({ ...circumstances, options: { ...options, ...circumstances.options } }).resolve(
      await versionedPath(path, base),
    );
  }

  close(): void {
    for (const resolver of this.made.values()) resolver.close();
  }
}

/** Git has ended by the time that the result is used, so that no build runs beside it. */
export async function withBuildResolvers<T>(
  resolvers: BuildResolvers,
  use: (resolvers: BuildResolvers) => Promise<T>,
): Promise<T> {
  try {
    return await use(resolvers);
  } finally {
    resolvers.close();
  }
}
