import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { shownPlace } from '../../errors/describe';
import { Failure } from '../../errors/failure';
import { writeFiles } from '../../files/write';
import type { Host } from '../../host/host';
import { inertLine } from '../../host/inert-text';
import { chooseReporters } from '../../reporters/choice';
import { report } from '../../reporters/report';
import type { Resolver } from '../../resolver/resolver';
import type { Resolution } from '../../version/resolution';
import { SOLUTION_FILE } from '../../msbuild/file-kinds';
import { readerFor } from '../../msbuild/project';
import { projectsOfSolution } from '../../msbuild/solution';
import { stampsOnBuild } from '../version-file/build-stamps';
import { withReferences } from '../../msbuild/references';
import { BuildResolvers, withBuildResolvers } from '../../resolver/build-resolvers';
import { projectValues } from '../version-file/values';
import { casesBy, element, literal, valueItems } from '../version-file/text';
import { agreedVersion, type Plan, planVersions } from '../../resolver/plan';
import { Forecast, isTrue } from './forecast';
import { encodeInputs, type RequestProperties, readRequest } from './request';

function solutionProjects(solution: string): string[] {
  try {
    return SOLUTION_FILE.test(solution) && existsSync(solution) ? projectsOfSolution(solution) : [];
  } catch (error) {
    // MSBuild has its own say on the solution, and each project can still ask for itself.
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** An MSBuild project that gives each request its values. */
function answerText({ projects }: Plan, forecast: Forecast, warnings: readonly string[]): string {
  const cases = casesBy(
    '_VersioningRequest',
    projects.map((project) => [encodeInputs(forecast.inputs(project.file)), projectValues(project)]),
  );
  const branches = cases.flatMap(([condition, values]) => element(`When Condition="${condition}"`, valueItems(values)));
  const lines = element('Project', [
    ...element('Choose', branches),
    '<Target Name="Values" Returns="@(VersioningValue)" />',
    ...element(
      'Target Name="Warn"',
      warnings.map((text) => `<Warning Code="VERSIONING007" Text="${literal(text)}" />`),
    ),
  ]);
  return `${lines.join('\n')}\n`;
}

/** A plain build renames a run only when asked to: by a property, or by what asks the scheme's own tool. */
async function reportOnce(headline: Resolution, resolver: Resolver, all: readonly RequestProperties[]): Promise<void> {
  const { scheme, variables } = headline;
  const asked = resolver.options.reporters !== undefined;
  const logs = scheme === 'flow' && !all.some((inputs) => inputs.WriteVersionInfoToBuildLog?.toLowerCase() === 'false');
  const service = asked || logs || variables.CloudBuildNumberEnabled === true ? resolver.build.service?.id : undefined;
  const switchedOn = (name: string): boolean => all.some((inputs) => isTrue(inputs[name]));
  await report(headline, resolver, chooseReporters(resolver.options.reporters, service, switchedOn));
}

/** Answers the package's request for a version, and foresees those of the rest of the build. */
export async function answerRequest(outer: Host): Promise<void> {
  const { inputs, answerFile, first } = readRequest(outer.env);
  const { Project: project = '', Solution: solution = '', Configuration = '' } = inputs;
  const listed = solutionProjects(solution);
  const cwd = dirname(listed.length > 0 ? solution : project);
  const warnings: string[] = [];
  const host: Host = {
    ...outer,
    cwd,
    now: new Date(outer.env.VERSIONING_CLOCK || outer.now),
    log: {
      info: (text) => outer.log.info(text),
      warn: (text, place) => warnings.push(inertLine(place ? `${shownPlace(place, cwd)}: ${text}` : text)),
    },
  };

  const path = listed.length > 0 ? solution : project;
  await withBuildResolvers(new BuildResolvers({ path }, host), async (resolvers) => {
    const msbuild = readerFor(resolvers.with({ globals: Configuration ? { Configuration } : {} }).inputs);
    const forecast = new Forecast(inputs, msbuild, host.env);
    const { certain } = withReferences([project, ...listed], [], msbuild, cwd);
    const plan = await planVersions(certain, resolvers, (file) => forecast.circumstances(file));
    const building = !isTrue(inputs.DesignTimeBuild);
    const stamps = building ? stampsOnBuild(plan) : [];
    const receipt = outer.env.VERSIONING_RECEIPT;
    writeFiles([
      ...stamps,
      { file: answerFile, content: answerText(plan, forecast, first ? warnings : []) },
      ...(receipt ? [{ file: receipt, content: answerFile }] : []),
    ]);
    if (!first || !building) return;

    const named = plan.projects.filter(({ file }) => file === project || listed.includes(file));
    const headline = named.some(({ outcome }) => outcome instanceof Failure) ? undefined : agreedVersion(named);
    const all = named.map(({ file }) => forecast.inputs(file));
    if (headline) await reportOnce(headline, resolvers.with(forecast.circumstances(project)), all);
    else host.log.info('The projects have no one version, so none is reported.');
    for (const { file } of stamps) host.log.info(`Wrote the stamp ${file}`);
  });
}
