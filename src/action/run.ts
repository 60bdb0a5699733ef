import * as core from '@actions/core';
import type { Host } from '../host/host';
import { inertJson } from '../host/inert-text';
import { parseOptions } from '../options/table';
import { report, reportersOf } from '../reporters/report';
import { type Resolver, withResolver } from '../schemes/resolver';
import { namedValues } from '../version/named-values';
import type { Resolution } from '../version/resolution';
import { toSaved } from '../version/saved';
import { runBuildSteps } from './build-steps';
import { withGitVersionInputs } from './gitversion';
import { applyNerdbankInputs } from './nerdbank';

async function publishVersion(resolver: Resolver): Promise<Resolution> {
  // The step's outputs are set whichever reporters are chosen.
  const reporters = reportersOf(resolver).filter(({ id }) => id !== 'github');
  const resolution = await resolver.resolve();
  for (const [name, value] of namedValues(resolution)) core.setOutput(name, value);
  core.setOutput('json', inertJson(toSaved(resolution)));
  applyNerdbankInputs(resolution, resolver.options);
  await report(resolution, resolver, reporters);
  return resolution;
}

/** Runs the step, and gives its exit status. */
export async function runAction(host: Host): Promise<number> {
  const options = withGitVersionInputs(parseOptions((name) => core.getInput(name)));
  return withResolver(options, host, { many: options.list }, async (resolver) => {
    const resolution = await publishVersion(resolver);
    const status = await runBuildSteps(resolver);
    if (status === 0 && options['create-tag'])
      await (await import('./create-tag')).createTag(resolution, options.token, host);
    return status;
  });
}
