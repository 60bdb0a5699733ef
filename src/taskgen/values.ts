import { quote } from '../errors/failure';
import type { TaskProperty } from './model';
import { isNumeric, parseNumber } from './numbers';
import { entriesOf, Problem } from './problem';
import { inRange } from './range';
import type { TypeName } from './types';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.(\d{1,3})0*)?(Z|[+-]\d\d:\d\d)?)?$/;

/** The words that MSBuild takes. */
export function parseBoolean(text: string): boolean {
  if (/^\s*(true|on|yes)\s*$/i.test(text)) return true;
  if (/^\s*(false|off|no)\s*$/i.test(text)) return false;
  throw new Problem(`${quote(text)} is no Boolean. Write true or false.`);
}

/** ISO 8601 only: 01/02/2026 is another day in each country. */
function parseDate(text: string): string {
  const [, day, minutes = '00:00', seconds = ':00', fraction = '', zone] = ISO_DATE.exec(text) ?? [];
  const written = `${day ?? ''}T${minutes}${seconds}.${fraction.padEnd(3, '0')}`;
  const iso = (date: Date): string => (Number.isNaN(date.getTime()) ? '' : date.toISOString());
  const instant = iso(new Date(written + (zone ?? 'Z')));
  // JavaScript rolls 30 February over into March.
  if (iso(new Date(`${written}Z`)) === `${written}Z` && /^(?!0000)\d{4}-/.test(instant))
    return zone ? instant : written;
  throw new Problem(`${quote(text)} is no date. Write it like 2026-01-31, or 2026-01-31T12:00:00Z.`);
}

function parseValue(text: string, type: TypeName): string {
  if (isNumeric(type)) return parseNumber(text.trim(), type).text;
  if (type === 'System.Boolean') return String(parseBoolean(text));
  if (type === 'System.DateTime') return parseDate(text.trim());
  if (type === 'System.Char' && text.length !== 1)
    throw new Problem(`${quote(text)} is no char. Give one character, of at most U+FFFF.`);
  if (type === 'Microsoft.Build.Framework.ITaskItem' && text.trim() === '')
    throw new Problem('an item needs a name. Give one, or remove it.');
  return text;
}

/** As `OrdinalIgnoreCase` compares: a character for a character, and none turned into ASCII. */
function caseless(text: string): string {
  return text.replace(/./gsu, (character) => {
    const upper = character.toUpperCase();
    return upper.length === character.length && upper > '\x7f' === character > '\x7f' ? upper : character;
  });
}

/** What a constraint allows, in words that complete "It must be …". */
export function allowedBy({ range, oneOf }: Pick<TaskProperty, 'range' | 'oneOf'>): string | undefined {
  const entries = oneOf ?? range?.map(({ min, max }) => (min === max ? min : `${min} to ${max}`));
  if (!entries) return undefined;
  return entries.length === 1 ? entries[0] : `one of ${entries.join(', ')}`;
}

export function parseOneOf(text: string): string[] {
  const values = entriesOf(text, ';');
  if (values.length === 0) throw new Problem('it is empty. Write it like Alpha;Beta, or remove it.');
  return values;
}

export function parseDefault(text: string, property: TaskProperty): string[] {
  const { type, isArray, range, oneOf } = property;
  const values = (isArray ? entriesOf(text, ';') : [text]).map((entry) => parseValue(entry, type));
  const listed = oneOf && new Set(oneOf.map(caseless));
  const refused = values.find((value) =>
    range ? !inRange(value, range, type) : listed?.has(caseless(value)) === false,
  );
  if (refused === undefined) return values;
  throw new Problem(`${quote(refused)} breaks the constraint. It must be ${allowedBy(property) ?? ''}.`);
}
