import type { NamedValue, Variables } from '../version/resolution';

/** The variables that are no list or object, as text. Null is empty. */
export function scalarValues(
  variables: Variables,
  spell = (_: string, value: string | number | boolean): string => String(value),
): NamedValue[] {
  return Object.entries(variables).flatMap(([name, value]): NamedValue[] => {
    if (value === null) return [[name, '']];
    return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
      ? [[name, spell(name, value)]]
      : [];
  });
}

export function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
