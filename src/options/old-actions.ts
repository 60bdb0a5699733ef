import { flag, type Option, type OptionGroup, type OptionType, text } from './option';

function inputOf(action: string) {
  return <Value>(type: OptionType<Value>, meaning: string): Option<Value> => ({
    type,
    description: `As in \`${action}\`: ${meaning}`,
    actionOnly: true,
  });
}

const [gittools, nbgv] = [inputOf('gittools/actions'), inputOf('dotnet/nbgv')];
const NOT_INSTALLED = 'no effect, since no tool is installed.';

/** The inputs of the old actions' set-up steps and earlier releases. Those of GitTools' execute step are in flow.ts. */
export const OLD_ACTION_INPUTS = {
  useConfigFile: gittools(flag, '`false` ignores `configFilePath`.'),
  additionalArguments: gittools(text('switches'), "GitVersion's switches that decide the version or update files."),
  arguments: gittools(text('switches'), 'the same as `additionalArguments`.'),
  versionSpec: gittools(text('range'), 'its first number is `config-version`, and `commands` gets `gitversion`.'),
  includePrerelease: gittools(text('true|false'), NOT_INSTALLED),
  preferLatestVersion: gittools(text('true|false'), NOT_INSTALLED),
  ignoreFailedSources: gittools(text('true|false'), NOT_INSTALLED),
  packageSource: gittools(text('url'), NOT_INSTALLED),
  nugetConfigPath: gittools(text('file'), NOT_INSTALLED),
  allVars: nbgv(flag, 'the same as `setAllVars`.'),
  commonVars: nbgv(flag, 'the same as `setCommonVars`.'),
  toolVersion: nbgv(text('version'), NOT_INSTALLED),
  toolFeed: nbgv(text('url'), NOT_INSTALLED),
} satisfies OptionGroup;
