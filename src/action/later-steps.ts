import * as core from '@actions/core';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeHook } from '../dotnet/command/run';
import { escapeMsbuild } from '../msbuild/escaping';
import { PROJECT_FILE } from '../msbuild/file-kinds';
import { readerFor } from '../msbuild/project';
import { withReferences } from '../msbuild/references';
import type { BuildResolvers } from '../resolver/build-resolvers';
import { HOOK_PROPERTY, hookText } from '../dotnet/version-file/text';
import { planVersions } from '../resolver/plan';
import { filesBelow } from '../files/lookup';
import { type Host, variable } from '../host/host';

/** Nothing says which projects the later steps build, or how. So it holds all of the workspace, as a Release build. */
export async function laterStepsHook(resolvers: BuildResolvers): Promise<string> {
  const { cwd, env } = resolvers.host;
  const circumstances = { globals: { configuration: variable(env, 'Configuration') ?? 'Release' } };
  const resolver = resolvers.with(circumstances);
  const found = [...filesBelow(resolve(cwd), PROJECT_FILE), ...(await resolver.location().projectFiles())];
  const { certain } = withReferences(found, [], readerFor(resolver.inputs), cwd);
  const plan = await planVersions(certain, resolvers, () => circumstances);
  return hookText(plan, 'skip', variable(env, HOOK_PROPERTY));
}

/** MSBuild reads the variable as a property, and the runner empties its temporary folder after the job. */
export function exportHook(text: string, { env, log }: Host): void {
  const file = writeHook(mkdtempSync(join(env.RUNNER_TEMP || tmpdir(), 'versioning-')), text);
  core.exportVariable(HOOK_PROPERTY, /[%;]/.test(file) ? escapeMsbuild(file) : file);
  log.info(`Later dotnet steps get the version through the variable ${HOOK_PROPERTY}.`);
}
