import * as core from '@actions/core';
import { isAbsolute, join, posix, resolve } from 'node:path';
import { UsageFailure } from '../errors/failure';
import { writeFiles } from '../files/write';
import { GITTOOLS_INPUTS } from '../options/flow';
import type { Options } from '../options/table';
import { variableValues } from '../resolver/named-values';
import type { Resolution } from '../version/resolution';

const VARIABLE =
  /^(Major|Minor|Patch|MajorMinorPatch|(Full)?(SemVer|BuildMetaData)|InformationalVersion|AssemblySem(File)?Ver|PreRelease(Tag|Label)(WithDash)?|(Weighted)?PreReleaseNumber|(Escaped)?BranchName|(Short)?Sha|CommitDate|UncommittedChanges|CommitsSinceVersionSource|VersionSource(Distance|Increment|SemVer|Sha))$/;
const WIX_FILE = 'GitVersion_WixVersion.wxi';

function either<Value>(
  ours: string,
  own: Value | undefined,
  theirs: string,
  borrowed: Value | undefined,
): Value | undefined {
  if (own !== undefined && borrowed !== undefined)
    throw new UsageFailure(`'${ours}' and '${theirs}' set the same thing. Remove one of them.`);
  return own ?? borrowed;
}

function stampsOf(
  { updateAssemblyInfo, updateAssemblyInfoFilename, updateProjectFiles }: Options,
  folder: string,
): string[] {
  const patterns = [
    ...(updateAssemblyInfo ? [updateAssemblyInfoFilename ?? '**/AssemblyInfo.{cs,vb,fs}'] : []),
    ...(updateProjectFiles ? ['**/*.{cs,vb,fs}proj'] : []),
  ];
  return patterns.map((pattern) => (isAbsolute(pattern) ? pattern : posix.join(folder.replaceAll('\\', '/'), pattern)));
}

/** Reads the inputs of `gittools/actions`' execute step as our own. Any of them chooses the flow scheme. */
export function withGitVersionInputs(options: Options): Options {
  if (!Object.keys(GITTOOLS_INPUTS).some((name) => name in options)) return options;
  const { targetPath, configFilePath, overrideConfig, disableNormalization } = options;
  const path = either('path', options.path, 'targetPath', targetPath);
  const stamps = [...(options.stamp ?? []), ...stampsOf(options, path ?? '.')];
  const translated: Options = {
    scheme: options.scheme === undefined || options.scheme === 'auto' ? 'flow' : options.scheme,
    path,
    // That action looks for the file in its target folder.
    config: either(
      'config',
      options.config,
      'configFilePath',
      configFilePath && targetPath && !isAbsolute(configFilePath) ? join(targetPath, configFilePath) : configFilePath,
    ),
    'override-config': either('override-config', options['override-config'], 'overrideConfig', overrideConfig),
    normalize: either(
      'normalize',
      options.normalize,
      'disableNormalization',
      disableNormalization === undefined ? undefined : !disableNormalization,
    ),
    stamp: stamps.length > 0 ? stamps : undefined,
  };
  return {
    ...options,
    ...Object.fromEntries(Object.entries<unknown>(translated).filter(([, value]) => value !== undefined)),
  };
}

/** What `gittools/actions` does beyond the outputs that every service gets. */
export function applyGitVersionInputs(resolution: Resolution, options: Options, cwd: string): void {
  if (resolution.scheme !== 'flow') return;
  // A saved result is text from outside, and must not set a variable of its own choice.
  const variables = Object.fromEntries(Object.entries(resolution.variables).filter(([name]) => VARIABLE.test(name)));
  const values = variableValues({ ...resolution, variables });
  if (options['export-variables']) for (const [name, value] of values) core.exportVariable(name, value);
  if (!options.updateWixVersionFile) return;
  const defines = values.flatMap(([name, value]) => {
    const [, variable] = /^GitVersion_(.+)/.exec(name) ?? [];
    return variable === undefined ? [] : [`  <?define ${variable}="${value.replace(/"|\?>/g, '-')}"?>`];
  });
  const lines = [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<Include xmlns="http://schemas.microsoft.com/wix/2006/wi">',
    ...defines,
    '</Include>',
    '',
  ];
  writeFiles([{ file: resolve(cwd, options.path ?? '.', WIX_FILE), content: lines.join('\n') }]);
}
