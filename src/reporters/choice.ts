import { quote, UsageFailure } from '../errors/failure';
import { REPORTERS } from './list';
import type { Reporter } from './reporter';

export function includesAuto(names: readonly string[] | undefined): boolean {
  return !names?.length || names.includes('auto');
}

/** `auto` stands for the detected service's reporter, and for those that an MSBuild property switches on. */
export function chooseReporters(
  names: readonly string[] | undefined,
  service: string | undefined,
  switchedOn: (property: string) => boolean,
): Reporter[] {
  const wanted = names ?? [];
  const ids = REPORTERS.map(({ id }) => id);
  const unknown = wanted.find((name) => !['auto', ...ids].includes(name) && !(name === 'none' && wanted.length === 1));
  if (unknown !== undefined) {
    throw new UsageFailure(
      `'reporters' cannot hold ${quote(unknown)}. Give 'none' alone, or any of auto, ${ids.join(', ')}.`,
    );
  }
  const automatic = ({ id, property }: Reporter): boolean =>
    id === service || (property !== undefined && switchedOn(property));
  return REPORTERS.filter((reporter) => wanted.includes(reporter.id) || (includesAuto(names) && automatic(reporter)));
}
