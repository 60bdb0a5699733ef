import type { Host } from '../host/host';
import { inert } from '../host/inert-text';
import { namedValues } from '../resolver/named-values';
import type { Resolution } from '../version/resolution';
import { buildNumberOf, type Reporter } from './reporter';

const MAX_BUILD_NUMBER = 255;

function escapeData(text: string): string {
  return inert(text.replaceAll('%', '%AZP25').replaceAll('\r', '%0D').replaceAll('\n', '%0A'));
}

/** https://learn.microsoft.com/azure/devops/pipelines/process/run-number */
function validBuildNumber(text: string): string {
  return text
    .replace(/["/\\:<>'|?@*]/g, '-')
    .slice(0, MAX_BUILD_NUMBER)
    .replace(/\.+$/, '');
}

function isSettable(name: string, value: string, { log }: Host): boolean {
  if (!value.includes('$(')) return true;
  log.warn(
    `The variable ${name} is not set: Azure Pipelines would expand the '$(' in its value, and has no escape for it.`,
  );
  return false;
}

/** Later steps of the job read it as `$(name)`, and as an environment variable. */
export function setJobVariable(name: string, value: string, host: Host): void {
  if (isSettable(name, value, host)) host.print(`##vso[task.setvariable variable=${name};]${escapeData(value)}`);
}

/** It is set only as `step.name`, and is read-only from then on. */
export function setOutputVariable(name: string, value: string, host: Host): void {
  if (isSettable(name, value, host))
    host.print(`##vso[task.setvariable variable=${name};isOutput=true;]${escapeData(value)}`);
}

/**
 * The job variable has a prefix, since MSBuild would read VERSION as a property. It comes first, since the output
 * variable of a step that is named `versioning` has the same name.
 */
export function setOutput(name: string, value: string, host: Host): void {
  if (!isSettable(name, value, host)) return;
  setJobVariable(`versioning.${name}`, value, host);
  setOutputVariable(name, value, host);
}

/** All but the outputs, which the Azure task sets itself. `runName` replaces the name that the scheme gives the run. */
export function reportRun(resolution: Resolution, { print }: Host, runName?: string): void {
  const name = runName ?? (resolution.keepsBuildNumber ? undefined : buildNumberOf(resolution));
  if (name !== undefined) print(`##vso[build.updatebuildnumber]${escapeData(validBuildNumber(name))}`);
}

// https://learn.microsoft.com/azure/devops/pipelines/scripts/logging-commands
export const azure: Reporter = {
  id: 'azure',
  property: 'SetAzurePipelinesBuildName',
  report(resolution, host) {
    reportRun(resolution, host);
    for (const [name, value] of namedValues(resolution)) setOutput(name, value, host);
  },
};
