import { Failure, UsageFailure } from '../../errors/failure';
import { type Options, parseOptions } from '../../options/table';
import { type Resolver, withResolver } from '../../resolver/resolver';
import { SCHEMES } from '../../schemes/list';
import type { Resolution } from '../../version/resolution';
import type { Reporter } from '../../reporters/reporter';
import type { BuildSteps } from './build';
import { addCommands } from './commands';
import { type StepOptions, withOldInputs } from '../../compat/old-inputs';
import { explanationOf } from '../explain';
import { setOutputs, setResults, showProjects, summarize } from './outputs';
import { listedProjects } from '../list';
import { report } from '../../reporters/report';
import { reportersOf } from '../report';
import { reportedVersion } from '../reported-version';
import type { Runner } from './runner';

function hasBuildSteps(options: Options): boolean {
  return Boolean(options.dotnet ?? options.stamp ?? options['stamp-props'] ?? options['later-steps']);
}

/** With no versioning package in the project, a later `dotnet pack` knows nothing of the version, and makes 1.0.0. */
async function adviseOnHandingOver(resolution: Resolution, resolver: Resolver): Promise<void> {
  if (SCHEMES[resolution.scheme].build.version(resolution) === undefined || !(await resolver.lacksVersioningPackage()))
    return;
  resolver.host.log.info(
    "No project references a versioning package, so a later dotnet step does not get this version by itself. To hand it on, set 'later-steps' to true, give the command in 'dotnet', or pass the output 'msbuild-args'.",
  );
}

const pushes = ({ push = 'false' }: Options): boolean => push !== 'false';

function refuseUnused(options: Options): void {
  if (options.list && options['create-tag'] && !pushes(options))
    throw new UsageFailure(
      "'create-tag' needs one version, and 'list' gives many. Set 'push', which tags each package, or create each tag in the matrix job.",
    );
  if (!options.list && !options.dotnet && options['changed-since'] !== undefined)
    throw new UsageFailure("'changed-since' chooses among projects. Use it with 'list' or 'dotnet', or remove it.");
  if (options['api-key'] !== undefined && options.push === undefined)
    throw new UsageFailure("'api-key' is for pushing. Set 'push', or remove it.");
  if (options.notes && options.list)
    throw new UsageFailure(
      "'notes' are for one release, and 'list' gives many. Write them in a job for each project, with 'path'.",
    );
  const needy = pushes(options) ? 'push' : (['check-api', 'packages'] as const).find((name) => options[name]);
  if (needy !== undefined && options.feed === undefined)
    throw new UsageFailure(`'${needy}' needs a feed. Give 'feed', or set VersioningFeed in Directory.Build.props.`);
}

/** Undefined where the projects have no one version, and the step has work to do all the same. */
async function versionOfStep(steps: BuildSteps | undefined, resolver: Resolver): Promise<Resolution | undefined> {
  const { options, host } = resolver;
  // A job that only pushes the packages of another needs no checkout.
  if (options.packages && !steps && options.from === undefined && options.push !== 'release' && !resolver.locate().top)
    return undefined;
  const reported = steps || options.list ? steps?.reported : await reportedVersion(resolver, []);
  if (!(reported instanceof Failure)) return reported;
  if ((options['create-tag'] && !pushes(options)) || options.notes || !(steps ?? options.feed)) throw reported;
  if (!steps) host.log.info(`Only the outputs of 'feed' are set. ${reported.message}`);
  else if (pushes(options))
    host.log.info("Each project is built with its own version, so no version's outputs are set.");
  else host.log.warn(`No outputs are set, and each project is built with its own version. ${reported.message}`);
  return undefined;
}

async function announce(
  resolution: Resolution,
  chosen: readonly Reporter[],
  resolver: Resolver,
  runner: Runner,
): Promise<void> {
  const { host, ownReporter } = runner;
  const reporters = chosen.filter(({ id }) => id !== ownReporter.id);
  // On Azure, the outputs of a step that is named GitVersion make the job variables of those names read-only.
  if (reporters.length < chosen.length) await ownReporter.report(resolution, host);
  setOutputs({ ...resolution, packages: undefined }, resolver.options, runner);
  await report(resolution, reporters, host);
  await summarize(
    resolution,
    () => explanationOf({ ...resolution, packages: undefined }, resolver),
    resolver.options,
    runner,
  );
}

async function runWith(resolver: Resolver, runner: Runner, finish: StepOptions['finish']): Promise<number> {
  const { options } = resolver;
  refuseUnused(options);
  const reporters = options.list ? [] : await reportersOf(resolver);
  const building = hasBuildSteps(options) ? await import('./build') : undefined;
  const steps = await building?.planBuildSteps(resolver);
  const builds = steps?.commands.flatMap(({ build }) => build ?? []) ?? [];
  const projects = options.list ? await listedProjects(resolver) : undefined;
  if (projects) await showProjects(projects, options, runner);
  const packages =
    options.feed === undefined ? undefined : new (await import('./packages')).StepPackages(resolver, runner);
  await packages?.predict(projects, builds);
  const resolution = await versionOfStep(steps, resolver);
  if (resolution) await announce({ ...resolution, packages: packages?.states }, reporters, resolver, runner);
  if (resolution) await finish?.(resolution);
  if (resolution && !steps && !options.packages) await adviseOnHandingOver(resolution, resolver);

  try {
    packages?.failEarly();
    const { status = 0, packed = [] } = (steps && (await building?.runBuildSteps(steps, resolver, runner))) ?? {};
    if (status !== 0) return status;
    await packages?.judge(
      packed,
      resolution,
      builds.some(({ changed }) => changed),
    );
    if (resolution && options['create-tag'] && !pushes(options))
      await (await import('./tags')).createTag(resolution, resolver, runner);
    if (resolution && options.notes)
      await (await import('./notes')).writeNotes(resolution, builds, packages?.judged, resolver, runner);
    return 0;
  } finally {
    await packages?.setOutputs();
    setResults(
      resolution && { ...resolution, packages: packages?.states },
      projects?.map((entry) => packages?.updated(entry) ?? entry),
      runner,
    );
  }
}

/** Runs the step, and gives its exit status. */
export async function runStep(runner: Runner): Promise<number> {
  const { host } = runner;
  const { options: given, finish } = await withOldInputs(
    parseOptions((name) => runner.input(name)),
    host,
  );
  const options = pushes(given) ? { ...given, strict: true } : given;
  addCommands(options, runner);
  const resolvesPath = !options.list && !hasBuildSteps(options);
  return withResolver(options, host, { resolvesPath, many: options.list, usesFeed: true }, (resolver) =>
    runWith(resolver, runner, finish),
  );
}
