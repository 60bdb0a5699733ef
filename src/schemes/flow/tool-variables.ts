import { resolve } from 'node:path';
import type { NamedValue, Variables } from '../../version/resolution';
import { scalarValues } from '../scalars';
import type { ToolVariables } from '../scheme';

/** The variables of all dialects. */
const VARIABLE = new RegExp(
  `^(${[
    'Major|Minor|Patch|MajorMinorPatch|(Full)?(SemVer|BuildMetaData)|InformationalVersion|AssemblySem(File)?Ver',
    'PreRelease(Tag|Label|LabelName)(WithDash)?|(Weighted)?PreReleaseNumber|(Escaped)?BranchName|(Short)?Sha',
    'CommitDate|UncommittedChanges|VersionSource(Distance|Increment|SemVer|Sha)',
    '(CommitsSinceVersionSource|LegacySemVer|BuildMetaData)(Padded)?|NuGet(Version|PreReleaseTag)(V2)?',
    'SemVerSource(Increment|SemVer|Sha)|CommitCountSource(Distance|Sha)|CustomVersion',
  ].join('|')})$`,
);
const WIX_FILE = 'GitVersion_WixVersion.wxi';

/** A saved result is text from outside, and must not set a variable of its own choice. */
function knownValues(variables: Variables): NamedValue[] {
  return scalarValues(variables).filter(([name]) => VARIABLE.test(name));
}

function bothSpellings([name, value]: NamedValue): NamedValue[] {
  return [
    [name.charAt(0).toLowerCase() + name.slice(1), value],
    [`GitVersion_${name}`, value],
  ];
}

function wixInclude(variables: Variables): string {
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<Include xmlns="http://schemas.microsoft.com/wix/2006/wi">',
    ...knownValues(variables).map(([name, value]) => `  <?define ${name}="${value.replace(/"|\?>/g, '-')}"?>`),
    '</Include>',
    '',
  ].join('\n');
}

/** As the execute step of `gittools/actions` has them. */
export const toolVariables: ToolVariables = {
  named: (variables) => scalarValues(variables).flatMap(bothSpellings),
  exported: (variables, options) => (options['export-variables'] ? knownValues(variables).flatMap(bothSpellings) : []),
  files: (variables, options, folder) =>
    options.updateWixVersionFile ? [{ file: resolve(folder, WIX_FILE), content: wixInclude(variables) }] : [],
};
