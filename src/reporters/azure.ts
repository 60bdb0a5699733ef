import { inert } from '../host/inert-text';
import { namedValues } from '../resolver/named-values';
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

// https://learn.microsoft.com/azure/devops/pipelines/scripts/logging-commands
export const azure: Reporter = {
  id: 'azure',
  property: 'SetAzurePipelinesBuildName',
  report(resolution, { print, log }) {
    if (!resolution.keepsBuildNumber)
      print(`##vso[build.updatebuildnumber]${escapeData(validBuildNumber(buildNumberOf(resolution)))}`);
    for (const [name, value] of namedValues(resolution)) {
      if (value.includes('$(')) {
        log.warn(
          `The variable ${name} is not set: Azure Pipelines would expand the '$(' in its value, and has no escape for it.`,
        );
        continue;
      }
      // An output variable is set only as `step.name`. A plain one also becomes an environment variable, so it has a
      // prefix: MSBuild would read VERSION as a property.
      print(`##vso[task.setvariable variable=${name};isOutput=true;]${escapeData(value)}`);
      print(`##vso[task.setvariable variable=versioning.${name};]${escapeData(value)}`);
    }
  },
};
