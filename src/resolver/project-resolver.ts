import { Failure, orFailure, type Place } from '../errors/failure';
import { once } from '../system/cache';
import { givenProperties, givenProperty, type Invocation } from '../msbuild/invocation';
import type { Location } from '../projects/location';
import type { MsbuildProject } from '../msbuild/project';
import { parseSetting } from '../options/option';
import { OPTIONS, type Options } from '../options/table';
import { SCHEMES } from '../schemes/list';
import type { Calculation, ProjectContext } from '../schemes/scheme';
import type { CiRun } from '../services/ci-run';
import type { Resolution, SchemeName, Warning } from '../version/resolution';
import type { Calculator } from './calculator';
import { type Choice, chooseByConfig, chooseByProperties, namedScheme } from './choice';
import type { Clones } from './clones';
import { type Conflict, conflictsOf } from './conflicts';
import { explainingFailure, withWarnings } from './warnings';

export const SCHEME_PROPERTY = 'VersioningScheme';

/** What all projects of one build have in common. */
export interface Build {
  readonly options: Options;
  readonly run: CiRun;
  readonly invocation: Invocation;
  readonly cwd: string;
  readonly clones: Clones;
  readonly calculator: Calculator;
}

export function unlessAgreeing(conflicts: readonly Conflict[], { version }: Resolution): Warning[] {
  const numbers = version.replace(/[-+].*/, '');
  return conflicts.filter(({ unlessNumbers }) => unlessNumbers !== numbers);
}

/** Resolves the version of one project, or of a folder without its projects. Each step is lazy, and runs only once. */
export class ProjectResolver {
  private readonly warnings: Warning[] = [];

  /** `readProject` gives the MSBuild files that count for it. */
  constructor(
    readonly location: Location,
    private readonly build: Build,
    private readonly readProject = (): Promise<MsbuildProject | undefined> => location.project(),
  ) {}

  readonly project = once(() => orFailure(this.readProject()));

  /** `VersioningScheme`, unless an option names the scheme. */
  private readonly ownScheme = once(async (): Promise<{ scheme: SchemeName; place?: Place } | undefined> => {
    const { options, invocation } = this.build;
    if (options.scheme !== undefined || namedScheme(options)) return undefined;
    const read = await this.project();
    const project = read instanceof Failure ? undefined : read;
    const [written] = project?.defines(SCHEME_PROPERTY)
      ? await project.settings([SCHEME_PROPERTY], "Give 'scheme'.")
      : [];
    const value = written?.value ?? givenProperty(invocation, SCHEME_PROPERTY);
    const scheme = value ? parseSetting({ ...written, name: SCHEME_PROPERTY, value }, OPTIONS.scheme.type) : 'auto';
    return scheme === 'auto' ? undefined : { scheme, place: written?.place };
  });

  /** Gives `VersioningScheme` as the reason for a choice, if it is set. */
  private async credited(choice: Choice): Promise<Choice> {
    const own = await this.ownScheme();
    if (!own) return choice;
    const place = choice.source === 'file' ? choice.place : own.place;
    return { ...choice, why: `${SCHEME_PROPERTY} says so`, place };
  }

  /** A project that names a history scheme needs no other config to count in its folder's version. */
  private async namedHistoryScheme(): Promise<Choice | undefined> {
    const own = await this.ownScheme();
    if (!own || SCHEMES[own.scheme].history === 'none' || (await this.project()) instanceof Failure) return undefined;
    return { scheme: own.scheme, why: `${SCHEME_PROPERTY} says so`, standing: 'config', place: own.place };
  }

  readonly context = once(async (): Promise<ProjectContext> => {
    const { run, cwd, invocation } = this.build;
    const own = await this.ownScheme();
    const options = own ? { ...this.build.options, scheme: own.scheme } : this.build.options;
    const read = await this.project();
    const project = read instanceof Failure ? undefined : read;
    return {
      ...{ options, run, cwd, project, location: this.location },
      property: (name) => project?.peek(name) ?? givenProperty(invocation, name),
      argument: (name) => {
        const given = givenProperties(invocation).get(name.toLowerCase());
        return given?.from === 'argument' ? given.value : undefined;
      },
      warn: (text, place) => void this.warnings.push({ text, place }),
    };
  });

  /** The scheme that an option, a config file, a package or `VersioningScheme` chooses, if one does. */
  readonly configuredChoice = once(async (): Promise<Choice | undefined> => {
    const choice = await chooseByConfig(await this.context(), this.build.clones);
    return choice ? this.credited(choice) : this.namedHistoryScheme();
  });

  readonly choice = once(async (): Promise<Choice> => {
    const configured = await this.configuredChoice();
    if (configured) return configured;
    // With an option or a config file, a project that cannot be read is left for MSBuild to refuse.
    const project = await this.project();
    if (project instanceof Failure) throw project;
    return this.credited(await chooseByProperties(await this.context()));
  });

  readonly conflicts = once(async () => conflictsOf(await this.choice(), await this.context(), this.build.clones));

  readonly calculation = once(async (): Promise<Calculation> =>
    SCHEMES[(await this.choice()).scheme].configure(await this.context()),
  );

  /** Starts git for the scheme that this folder points to, so that git works while the folder's projects are read. */
  async readAhead(): Promise<void> {
    const { calculator } = this.build;
    // Without a config the projects may need no git at all, unless the commit is shown too.
    if (calculator.thoroughness.detailed !== false || (await this.configuredChoice()))
      await calculator.readAhead(await this.calculation(), await this.context());
  }

  readonly resolved = once(async (): Promise<Resolution> => {
    const conflicts = await this.conflicts();
    const calculate = async (): Promise<Resolution> =>
      this.build.calculator.resolve(await this.choice(), await this.calculation(), await this.context());
    const resolved = await explainingFailure(calculate(), conflicts);
    return withWarnings(resolved, [...unlessAgreeing(conflicts, resolved), ...this.warnings]);
  });
}
