import { dirname } from 'node:path';
import { Failure, orFailure, unlessFailure } from '../errors/failure';
import type { Host } from '../system/host';
import { cached } from '../system/cache';
import type { Clone } from '../git/fetch/clone';
import type { Invocation } from '../msbuild/invocation';
import type { Setting } from '../msbuild/project';
import { type Location, locationOf } from '../projects/location';
import { feedIn, settingAt } from '../projects/setting';
import { SCHEMES } from '../schemes/list';
import { flag, parseSetting } from '../options/option';
import type { Options } from '../options/table';
import { pathFrom } from '../system/paths';
import { type CiRun, readCiRun } from '../services/ci-run';
import type { Explanation } from '../version/explanation';
import type { ListEntry, Resolution } from '../version/resolution';
import { type Decision, PathResolver } from './path-resolver';
import { Calculator, type Thoroughness } from './calculator';
import { Clones } from './clones';
import type { WithProperty } from './package-version';
import { type BuildProperties, packProperties, type Plan, type PlanRequest } from './plan';
import type { SavedResult } from './saved-result';
import { unusedOptions } from './unused-options';
import { WarningLog } from './warnings';

/** Central package management has items of that name too. */
const PACKAGE_VERSION_PROPERTY = String.raw`(?:<|#:property\s+)PackageVersion\b(?![^>]*\b(?:Include|Update|Remove)\s*=)`;

export const NO_PROPERTIES: BuildProperties = { globals: {} };

/** Turns options into resolutions. Every project of one run shares its clock, its files and its pass over history. */
export class Resolver {
  readonly run: CiRun;
  /** The option `path`. */
  readonly path: string;
  private readonly warnings: WarningLog;
  private readonly clones: Clones;
  private readonly calculator: Calculator;
  private readonly invocations = new Map<string, Invocation>();
  private readonly builds = new Map<string, PathResolver>();

  constructor(
    public options: Options,
    readonly host: Host,
    private readonly thoroughness: Thoroughness = {},
    clones?: Clones,
  ) {
    this.run = readCiRun(options, host);
    this.path = options.path ?? '.';
    this.warnings = new WarningLog(host.log, options.strict ?? false);
    this.clones = clones ?? new Clones(host, this.doubt);
    this.calculator = new Calculator(host, this.clones, thoroughness);
  }

  /** Starts git for the version of `path`, so that it works while the projects are read. */
  async readAhead(): Promise<void> {
    if (this.options.from === undefined) await orFailure(this.under().readAhead(this.path));
  }

  /** Reads the run-wide settings from the projects of `path`. An option beats them. */
  async readSettings(): Promise<void> {
    const { strict, feed } = this.options;
    const isStrict = strict ?? (await this.setting('VersioningStrict')).some((one) => parseSetting(one, flag));
    const named = feed ?? (this.thoroughness.usesFeed ? feedIn(await this.setting('VersioningFeed')) : undefined);
    this.options = {
      ...this.options,
      ...(isStrict && { strict: true }),
      ...(named !== undefined && { feed: named === 'none' ? undefined : named }),
    };
    this.warnings.strict = isStrict;
  }

  /** Shows a warning that does not fail the run, even under `strict`. */
  readonly warn = (text: string): void => this.warnings.show([{ text, harmless: true }]);

  /** Says that a result may be wrong: a warning, and under `strict` a failure. */
  readonly doubt = (text: string): void => this.warnings.show([{ text }]);

  /**
   * A resolver with other options, such as for a build of another ref. It shares the clones, and reads the files again.
   */
  with(changes: Options, host = this.host, thoroughness: Thoroughness = {}): Resolver {
    return new Resolver({ ...this.options, ...changes }, host, thoroughness, this.clones);
  }

  /**
   * Projects that are built with the same properties, which is usually all of them, share what is read for them. The
   * options are in the key because `readSettings` may change them.
   */
  private readonly under = (properties = NO_PROPERTIES): PathResolver =>
    cached(this.builds, JSON.stringify([properties.globals, properties.options ?? {}, this.options]), () => {
      const { host, clones, calculator } = this;
      const options = { ...properties.options, ...this.options };
      const run = properties.options ? readCiRun(options, host) : this.run;
      return new PathResolver({
        options,
        run,
        clones,
        calculator,
        cwd: host.cwd,
        invocation: this.invocation(properties),
      });
    });

  private readonly savedResults = new Map<string, Promise<SavedResult>>();

  private async saved(properties?: BuildProperties): Promise<SavedResult | undefined> {
    const from = this.options.from ?? properties?.options?.from;
    if (from === undefined) return undefined;
    return cached(
      this.savedResults,
      from,
      async () => new (await import('./saved-result')).SavedResult(from, this.host.cwd),
    );
  }

  /** What a path names: a folder, a project or a solution. */
  locate(path = this.path, properties?: BuildProperties): Location {
    return locationOf(path, this.host.cwd, this.invocation(properties));
  }

  /** What MSBuild would be started with. */
  invocation({ globals } = NO_PROPERTIES): Invocation {
    return cached(this.invocations, JSON.stringify(globals), () => ({ env: this.host.env, globals }));
  }

  /** Fails with the fix where the location is in no repository. */
  cloneOf(location: Location): Promise<Clone> {
    return this.clones.of({ location, options: this.options, run: this.run });
  }

  /** The scheme of `path`, and the projects that decide its version. It reads no history. */
  async decide(path = this.path): Promise<Decision> {
    return this.under().decide(path);
  }

  /** The version of `path` by its options and config files alone, as the old tools' command lines give it. */
  async resolveWithoutProjects(): Promise<Resolution> {
    if (this.options.from !== undefined) return this.resolve();
    return this.warnings.use(await this.under().withoutProjects(this.locate()).resolved());
  }

  /** The one version of a project, a folder or a solution. */
  async resolve(path = this.path, properties?: BuildProperties): Promise<Resolution> {
    const resolution =
      (await this.saved(properties))?.resolve(path) ??
      (await this.packaged(await this.under(properties).resolve(path), path, properties));
    if (path === this.path) this.warnings.show(unusedOptions(this.options, [resolution]));
    return this.warnings.use(resolution);
  }

  private readonly withProperty =
    (properties: BuildProperties): WithProperty =>
    (name, value) =>
      this.invocation({ ...properties, globals: { ...properties.globals, [name]: value } });

  /**
   * Adds the package version that the projects of a path set themselves. Few projects set one, and the others are not
   * evaluated.
   */
  private async packaged(resolution: Resolution, path: string, given = NO_PROPERTIES): Promise<Resolution> {
    if (this.thoroughness.detailed === false) return resolution;
    const { optOuts = {}, keepsPackageVersion } = SCHEMES[resolution.scheme].build;
    const words = ['NuspecFile', ...Object.keys(optOuts), ...(keepsPackageVersion ? [PACKAGE_VERSION_PROPERTY] : [])];
    const properties = packProperties(given, this.host.env);
    const suspects = await orFailure(this.locate(path, given).projectsThatMayName(words));
    const files = suspects instanceof Failure ? [] : suspects.flatMap(({ file, exists }) => (exists ? [file] : []));
    if (files.length === 0) return resolution;
    const { withPackageVersionsAt } = await import('./package-version');
    const location = this.locate(path, properties);
    return withPackageVersionsAt(resolution, location, files, this.withProperty(properties), this.host.cwd);
  }

  async list(): Promise<ListEntry[]> {
    const saved = await this.saved();
    if (saved) return saved.list();
    const versions = this.under();
    const cwd = versions.at('.').location.path;
    const listed = await (await import('./project-list')).listProjects(this.path, versions);
    this.warnings.show(unusedOptions(this.options, listed));
    const entries: ListEntry[] = [];
    for (const entry of listed) {
      // A project with a package version of its own has an entry of its own, so there is nothing to warn of.
      const packaged = { ...(await this.packaged(entry, entry.path)), warnings: entry.warnings };
      entries.push({ ...this.warnings.use(packaged), path: pathFrom(cwd, entry.path) || '.' });
    }
    return entries;
  }

  async plan(request: PlanRequest): Promise<Plan> {
    const { path, under, withProperty, warnings } = this;
    const saved = await this.saved(request.propertiesOf(request.projects[0] ?? path));
    const plan = await (await import('./planning')).planBuild(request, { path, under, withProperty, warnings, saved });
    const results = plan.projects.flatMap(({ outcome }) => (outcome instanceof Failure ? [] : (outcome ?? [])));
    warnings.show(unusedOptions(this.options, results));
    return plan;
  }

  /** The version of a file's own project or config file. Undefined where it has neither, or `path` is given. */
  async ownVersionOf(
    file: string,
    project: string | undefined,
    properties: BuildProperties,
  ): Promise<Resolution | undefined> {
    if (this.options.path !== undefined) return undefined;
    if (this.options.from !== undefined) {
      const entry = await orFailure(this.resolve(project ?? dirname(file)));
      return entry instanceof Failure ? undefined : entry;
    }
    const versions = this.under(properties);
    if (project !== undefined && (await versions.at(project).choice()).standing)
      return this.resolve(project, properties);
    const folder = versions.at(dirname(file));
    const config = (await folder.configuredChoice())?.place?.file;
    const isOwn = config !== undefined && config !== (await versions.at('.').configuredChoice())?.place?.file;
    return isOwn && (await folder.choice()).source === 'file' ? this.warnings.use(await folder.resolved()) : undefined;
  }

  /** The explanation, with the subject of each commit on its trail. */
  async explain({ explanation }: Resolution): Promise<Explanation> {
    if (!explanation.trail?.length) return explanation;
    const { repository } = await this.cloneOf(this.locate());
    return (await import('./commit-subjects')).withSubjects(explanation, repository);
  }

  /** Whether `path` has projects, and nothing in them would give a plain build a version. */
  async lacksVersioningPackage(): Promise<boolean> {
    const location = unlessFailure(() => this.locate());
    return location !== undefined && (await import('./fixed-version')).lacksVersioningPackage(location);
  }

  /** The values that the environment and the projects of `path` give a property. */
  async setting(name: string): Promise<Setting[]> {
    // With a saved result, `path` need not be on this disk.
    return settingAt(unlessFailure(() => this.locate()) ?? this.locate('.'), name);
  }

  /** Ends the git processes, so that none runs beside a build. */
  close(): void {
    this.clones.close();
  }
}

export async function withResolver<T>(
  options: Options,
  host: Host,
  thoroughness: Thoroughness,
  use: (resolver: Resolver) => Promise<T>,
): Promise<T> {
  const resolver = new Resolver(options, host, thoroughness);
  try {
    if (thoroughness.resolvesPath) await resolver.readAhead();
    await resolver.readSettings();
    return await use(resolver);
  } finally {
    resolver.close();
  }
}
