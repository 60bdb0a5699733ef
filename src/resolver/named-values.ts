import { outputsOf } from './outputs';
import type { Resolution, Variables } from '../version/resolution';

export type NamedValue = readonly [name: string, value: string];

function scalars(variables: Variables): [string, string | number | boolean][] {
  return Object.entries(variables).flatMap(([name, value]): [string, string | number | boolean][] => {
    if (value === null) return [[name, '']];
    return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? [[name, value]] : [];
  });
}

/** Nerdbank hands values on as .NET spells them: `True`, and dates with seven fractional digits. */
export function dotnetText(name: string, value: string | number | boolean): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return name.endsWith('Date') ? String(value).replace(/(:\d\d)(?=[+-]\d\d:\d\d$)/, '$1.0000000') : String(value);
}

/** A scheme's variables as text, spelled as its tool's own action spells them. */
export function variableValues({ scheme, variables }: Resolution): NamedValue[] {
  if (scheme === 'height') return scalars(variables).map(([name, value]) => [name, dotnetText(name, value)]);
  return scalars(variables).flatMap(([name, value]): NamedValue[] => {
    const names = scheme === 'flow' ? [name.charAt(0).toLowerCase() + name.slice(1), `GitVersion_${name}`] : [name];
    return names.map((spelling) => [spelling, String(value)]);
  });
}

export function outputValues(resolution: Resolution): NamedValue[] {
  return Object.entries(outputsOf(resolution)).map(([name, value]) => [name, String(value)]);
}

/** Outputs, then variables. CI services ignore the case of names, so an output hides a variable of its name. */
export function namedValues(resolution: Resolution): NamedValue[] {
  const outputs = outputValues(resolution);
  const taken = new Set(outputs.map(([name]) => name));
  return [...outputs, ...variableValues(resolution).filter(([name]) => !taken.has(name.toLowerCase()))];
}

/** The outputs as environment variables. The prefix keeps MSBuild from reading one as a version property. */
export function environmentValues(resolution: Resolution): NamedValue[] {
  return outputValues(resolution).map(([name, value]) => [
    `VERSIONING_${name.toUpperCase().replaceAll('-', '_')}`,
    value,
  ]);
}
