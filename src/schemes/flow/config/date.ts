import { DAYS, MONTHS } from '../formats/dates';

const TIME = /(?:T|\b)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?/i;
const OFFSET = /(?:^| )(?:(?:GMT|UTC|Z)|(?:GMT|UTC)?([+-])(\d\d?)(?::?(\d\d))?)$/i;

/** The position in `names` of the one that `word` is, or is the first letters of. */
function indexIn(names: readonly string[], word: string): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase()));
}

/** Year, month and day, unless the parts can be read in two ways, as 01/02/2025 and 4 Mar 20 can. */
function calendarDate(parts: readonly string[]): readonly [number, number, number] | undefined {
  const numbers = parts.flatMap((part) => /^(\d+)(?:st|nd|rd|th)?$/i.exec(part)?.[1] ?? []);
  const [year, ...otherYears] = numbers.filter(({ length }) => length === 4);
  const [first, second] = numbers.filter(({ length }) => length <= 2).map(Number);
  if (parts.length !== 3 || year === undefined || otherYears.length > 0 || first === undefined) return undefined;
  if (second === undefined) return [Number(year), Math.max(...parts.map((part) => indexIn(MONTHS, part))) + 1, first];
  if (parts[0] === year || second > 12 || first === second) return [Number(year), first, second];
  return first > 12 ? [Number(year), second, first] : undefined;
}

/** Reads a date in any common form, in seconds. With no offset it is UTC, so that every machine gives the same version. */
export function parseDate(text: string): number | undefined {
  const [clock = '', hours = '0', minutes = '0', seconds = '0', half] = TIME.exec(text) ?? [];
  const withoutClock = (clock ? text.replace(clock, ' ') : text).trim();
  const [zone = '', sign, zoneHours = '0', zoneMinutes = '0'] = OFFSET.exec(withoutClock) ?? [];
  const parts = withoutClock.slice(0, withoutClock.length - zone.length).split(/[\s,./-]+/);
  const [year, month, day] = calendarDate(parts.filter((part) => part && indexIn(DAYS, part) < 0)) ?? [NaN, NaN, NaN];

  const midnight = new Date(Date.UTC(year, month - 1, day));
  const exists = midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === day;
  if (!exists || Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) >= 60) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return midnight.getTime() / 1000 + (hour * 60 + Number(minutes) - offset) * 60 + Number(seconds);
}
