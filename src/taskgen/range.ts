import { quote } from '../errors/failure';
import type { Interval } from './model';
import { NUMBER, parseNumber } from './numbers';
import { entriesOf, Problem } from './problem';
import type { TypeName } from './types';

const ENTRY = new RegExp(`^(${NUMBER.source})(?:\\s*-\\s*(${NUMBER.source}))?$`);

function parseInterval(entry: string, type: TypeName): Interval {
  const [, first, second] = ENTRY.exec(entry) ?? [];
  if (first === undefined) throw new Problem(`${quote(entry)} is no number or range. Write it like 3, 10-20 or -5--1.`);
  const [min, max] = [parseNumber(first, type), parseNumber(second ?? first, type)];
  if (min.rank > max.rank) throw new Problem(`${quote(entry)} runs backward. Write ${max.text}-${min.text}.`);
  return { min: min.text, max: max.text };
}

/** Reads numbers and inclusive ranges, such as `0;3;10-20`. A bad entry goes to `report`, and makes the result undefined. */
export function parseRange(text: string, type: TypeName, report: (problem: Problem) => void): Interval[] | undefined {
  const entries = entriesOf(text, /[;,]/);
  if (entries.length === 0) throw new Problem('it is empty. Write it like 0;3;10-20, or remove it.');
  const intervals = entries.flatMap((entry) => {
    try {
      return [parseInterval(entry, type)];
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      report(error);
      return [];
    }
  });
  return intervals.length === entries.length ? intervals : undefined;
}

export function inRange(value: string, range: readonly Interval[], type: TypeName): boolean {
  const rank = (text: string): bigint | number => parseNumber(text, type).rank;
  const own = rank(value);
  return range.some(({ min, max }) => rank(min) <= own && own <= rank(max));
}
