import { SCHEMES } from '../schemes/list';
import { outputsOf } from './outputs';
import type { NamedValue, Resolution } from '../version/resolution';

/** A scheme's variables as text, spelled as its tool's own action spells them. */
export function variableValues({ scheme, variables }: Resolution): NamedValue[] {
  return SCHEMES[scheme].variables.named(variables);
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
