import * as core from '@actions/core';
import { valueAt } from '../files/value-at';
import type { Options } from '../options/table';
import type { Resolution } from '../version/resolution';

/** What `dotnet/nbgv` does beyond the outputs that every service gets. */
export function applyNerdbankInputs({ scheme, variables }: Resolution, options: Options): void {
  if (scheme !== 'height') return;
  core.setOutput('versionJson', JSON.stringify(variables));
  const wanted = [options.setAllVars && 'CloudBuildAllVars', options.setCommonVars && 'CloudBuildVersionVars'];
  for (const group of wanted) {
    const values = group ? valueAt(variables, group) : undefined;
    // A saved result is text from outside, and must not set a variable of its own choice.
    for (const [name, value] of Object.entries(values ?? {}))
      if (/^(NBGV_|Git(Build|Assembly))\w+$/.test(name)) core.exportVariable(name, value);
  }
}
