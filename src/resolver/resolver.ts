import { givenProperty, type Invocation } from '../msbuild/invocation';
import type { MsbuildProject } from '../msbuild/project';
import { Failure, type Place, quote } from '../errors/failure';
import { pathFrom } from '../files/lookup';
import { ShallowBoundary } from '../git/read/shallow-boundary';
import type { Host } from '../host/host';
import type { Options } from '../options/table';
import { type CiRun, readCiRun } from '../services/ci-run';
import { type Reason, shortId } from '../version/explanation';
import type { ProjectResolution, Resolution, SchemeName } from '../version/resolution';
import { madeValid, withSuffix } from './shared-rules';
import { type Choice, chooseScheme, SCHEMES } from './choice';
import { Clones } from './clones';
import { previousTag } from './previous-tag';
import type { SavedResult } from './saved-result';
import type { SchemeContext, SchemeResult } from '../schemes/scheme';
import { Location } from '../msbuild/location';

export interface ResolverSettings {
  /** False when only `version` will be shown. */
  readonly detailed?: boolean;
  /** True when many projects will be resolved. */
  readonly many?: boolean;
  /** The `-p:` values that the build will have, which MSBuild files may rest on. */
  readonly globals?: Readonly<Record<string, string>>;
}

interface Warning {
  readonly text: string;
  readonly place?: Place;
}

/** Turns options into resolutions. Every project of one run shares its clock, its files and its pass over history. */
export class Resolver {
  readonly build: CiRun;
  readonly inputs: Invocation;
  readonly clones: Clones;
  private savedResult?: Promise<SavedResult>;
  private readonly warned = new Set<string>();

  constructor(
    readonly options: Options,
    readonly host: Host,
    private readonly settings: ResolverSettings = {},
  ) {
    this.build = readCiRun(options, host);
    this.inputs = { env: host.env, globals: settings.globals ?? {} };
    this.clones = new Clones(options, this.build, host);
  }

  private saved(from: string): Promise<SavedResult> {
    return (this.savedResult ??= import('./saved-result').then(
      ({ SavedResult }) => new SavedResult(from, this.host.cwd),
    ));
  }

  location(path = this.options.path ?? '.'): Location {
    return new Location(path, this.host.cwd, this.inputs);
  }

  async resolve(path = this.options.path ?? '.'): Promise<Resolution> {
    if (this.options.from !== undefined) return (await this.saved(this.options.from)).resolve(path);
    const location = this.location(path);
    return this.resolveAs(await chooseScheme(this.options, location, this.clones), location);
  }

  /** Every versioned project below `path`. Where some have a config, those with none are not versioned. */
  async list(): Promise<ProjectResolution[]> {
    if (this.options.from !== undefined) return (await this.saved(this.options.from)).list();
    const { versionedPaths } = await import('./versioned-paths');
    const chosen: [Choice, Location][] = [];
    for (const path of await versionedPaths(this.location())) {
      const location = this.location(path);
      chosen.push([await chooseScheme(this.options, location, this.clones), location]);
    }
    const configured = chosen.filter(([choice]) => !choice.byDefault);
    const cwd = this.location('.').path;
    const projects: ProjectResolution[] = [];
    for (const [choice, location] of configured.length > 0 ? configured : chosen) {
      projects.push({
        ...(await this.resolveAs(choice, location)),
        path: pathFrom(cwd, location.path) || '.',
      });
    }
    return projects;
  }

  private async resolveAs(choice: Choice, location: Location): Promise<Resolution> {
    const agreed =
      choice.projects &&
      (await location.agreed(
        choice.projects,
        ({ file }) => this.resolve(file),
        ({ version }) => version,
      ));
    if (agreed) return agreed;

    const { scheme } = choice;
    const warnings: Warning[] = [];
    const context = this.contextFor(location, warnings);
    const computed = await this.compute(scheme, context, warnings);
    const { versionOfTag, ...plain } = madeValid(
      withSuffix(computed, scheme === 'ref' ? undefined : this.options['version-suffix']),
    );
    // The ref scheme reads no tags for any other build than a release.
    const previous =
      context.detailed && (scheme !== 'ref' || plain.release)
        ? await previousTag(context, { ...plain, versionOfTag })
        : '';
    for (const { text, place } of warnings) {
      if (!this.warned.has(text)) this.host.log.warn(text, place);
      this.warned.add(text);
    }

    const { ref } = this.build;
    const fetched = location.top === undefined || scheme === 'ref' ? [] : (await context.repository()).coverage.fetched;
    const reasons: Reason[] = [
      { topic: 'scheme', text: `${scheme}, because ${choice.why}.`, place: choice.place },
      {
        topic: 'ref',
        text: ref ? `${ref.text}, from ${ref.source}.` : plain.ref ? `${plain.ref}, from HEAD.` : 'None.',
      },
      ...plain.explanation.reasons,
      ...(fetched.length > 0 ? [{ topic: 'fetched', text: `${fetched.join('; ')}.` }] : []),
      ...warnings.map(({ text, place }) => ({ topic: 'warning', text, place })),
    ];
    return {
      ...plain,
      scheme,
      ref: ref?.text ?? plain.ref ?? '',
      previousTag: previous,
      explanation: { ...plain.explanation, reasons },
    };
  }

  /** Runs a scheme, and again after each deepening of a shallow clone, until its walk no longer reaches the cut. */
  private async compute(name: SchemeName, context: SchemeContext, warnings: Warning[]): Promise<SchemeResult> {
    const scheme = await SCHEMES[name]();
    for (;;) {
      warnings.length = 0;
      try {
        return await scheme(context);
      } catch (error) {
        if (!(error instanceof ShallowBoundary)) throw error;
        await (await context.repository()).coverage.deepen(context.revision, error);
      }
    }
  }

  private contextFor(location: Location, warnings: Warning[]): SchemeContext {
    const { options, build, host, settings, clones } = this;
    const warn = (text: string, place?: Place): void => void warnings.push({ text, place });
    const trustsRef = async (commit: string): Promise<boolean> => {
      const { refCommit, ref } = build;
      // A service may give the id of an annotated tag.
      if (
        !refCommit ||
        commit.startsWith(refCommit) ||
        (await (await clones.of(location)).findCommit(refCommit)) === commit
      )
        return true;
      warn(
        `The run is for ${quote(ref?.text ?? '')} at ${shortId(refCommit)}, but ${shortId(commit)} is being versioned, so that ref makes no release. If it should, give it in 'ref'.`,
      );
      return false;
    };
    return {
      ...{ options, build, location, warn, trustsRef, cwd: host.cwd, now: host.now, env: host.env },
      revision: options.commit ?? 'HEAD',
      detailed: settings.detailed ?? true,
      many: settings.many ?? false,
      repository: () => clones.of(location),
      property: (name) => givenProperty(this.inputs, name),
    };
  }

  /** Those of the properties that the environment or any MSBuild file of the target sets to true. */
  async switchedOn(properties: readonly string[]): Promise<string[]> {
    const isTrue = (value: string | undefined): boolean => value?.toLowerCase() === 'true';
    let projects: MsbuildProject[] = [];
    try {
      projects = await this.location().projects();
    } catch (error) {
      // The version did not rest on these files, or it would have failed on them.
      if (!(error instanceof Failure)) throw error;
    }
    return properties.filter(
      (name) => isTrue(givenProperty(this.inputs, name)) || projects.some((project) => isTrue(project.peek(name))),
    );
  }

  /** Ends the git processes. A later call starts them again, and sees any change to the history. */
  close(): void {
    this.clones.close();
  }
}

export async function withResolver<T>(
  options: Options,
  host: Host,
  settings: ResolverSettings,
  use: (resolver: Resolver) => Promise<T>,
): Promise<T> {
  const resolver = new Resolver(options, host, settings);
  try {
    return await use(resolver);
  } finally {
    resolver.close();
  }
}
