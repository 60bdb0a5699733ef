import * as core from '@actions/core';
import { UsageFailure } from '../errors/failure';
import type { Host } from '../host/host';
import { parseOptions } from '../options/table';
import { type Resolver, withResolver } from '../resolver/resolver';
import { Disagreement } from '../msbuild/location';
import type { Resolution } from '../version/resolution';
import { hasBuildSteps, runBuildSteps } from './build-steps';
import { withGitVersionInputs } from './gitversion';
import { publishProjects, publishVersion } from './outputs';

/** Undefined where the projects have no one version, but can each be built with their own. */
async function publish(resolver: Resolver): Promise<Resolution | undefined> {
  const { options, host } = resolver;
  try {
    if (!options.list) return await publishVersion(resolver);
    await publishProjects(resolver);
  } catch (error) {
    if (!(error instanceof Disagreement && hasBuildSteps(options) && !options.list && !options['create-tag']))
      throw error;
    host.log.warn(`No outputs are set, and each project is built with its own version. ${error.message}`);
  }
  return undefined;
}

/** Runs the step, and gives its exit status. */
export async function runAction(host: Host): Promise<number> {
  const options = withGitVersionInputs(parseOptions((name) => core.getInput(name)));
  if (options.list && options['create-tag'])
    throw new UsageFailure("'create-tag' needs one version, and 'list' gives many. Create each tag in the matrix job.");
  return withResolver(options, host, { many: options.list }, async (resolver) => {
    const resolution = await publish(resolver);
    const status = await runBuildSteps(resolver);
    if (status === 0 && resolution && options['create-tag'])
      await (await import('./create-tag')).createTag(resolution, options.token, host);
    return status;
  });
}
