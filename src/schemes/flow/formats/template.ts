// https://gitversion.net/docs/reference/custom-formatting
import { Failure, quote } from '../../../errors/failure';
import { formatDate } from './dates';
import { TemplateFault } from './fault';
import { formatNumber } from './numbers';

/** Looks up an environment variable. */
export type Environment = (name: string) => string | undefined;

/** What placeholders may name. A null gives way to the next alternative. */
export type Placeholders = ReadonlyMap<string, string | null>;

const MAX_FORMAT_LENGTH = 50;
const ALTERNATIVE = /\s*("(?:\\"|[^"])*"|[^\s?"]+)\s*(\?\?|$)/gy;
const ISO_DATE = /^(\d{4})[-/.](\d\d)[-/.](\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?))?$/;
/** .NET reads a good deal as a date or a fraction, `1.2.3` and `May-5` among it. */
const DATE_OR_FRACTION =
  /^[\d\s+(),./:TZ-]*\d[\d\s+(),./:TZ-]*$|^[\d\s,./-]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s,./-]*\d[\d\s,./:-]*$/i;

const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();

const CASES: ReadonlyMap<string, (text: string) => string> = new Map([
  ['u', (text: string) => text.replace(/[^\xdf]+/g, (part) => part.toUpperCase())],
  ['l', (text: string) => text.toLowerCase()],
  ['s', capitalized],
  ['t', (text: string) => text.replace(/\p{L}[\p{L}\p{M}\p{N}']*/gu, capitalized)],
  ['c', (text: string) => (text.match(/[\p{L}\p{Nd}]+/gu) ?? []).map(capitalized).join('')],
]);

function formatted(value: string, format: string): string {
  if (format.length > MAX_FORMAT_LENGTH) throw new TemplateFault(`the format ${quote(format)} is too long`);
  if (value.trim() === '') return '';
  const [, year, month, day, time = '00:00'] = ISO_DATE.exec(value) ?? [];
  const date = new Date(`${[year, month, day].join('-')}T${time}Z`);
  let text: string | undefined;
  if (/^\d{1,15}$/.test(value)) text = formatNumber(BigInt(value), format);
  else if (/^[+-]?\d*[.,]?\d+(e[+-]?\d+)?$/i.test(value)) text = undefined;
  else if (CASES.has(format)) text = CASES.get(format)?.(value);
  else if (year !== undefined && !Number.isNaN(date.getTime())) text = formatDate(date, format, '');
  else if (!DATE_OR_FRACTION.test(value)) text = value;
  if (text !== undefined) return text;
  throw new Failure(
    `The format ${quote(format)} is not supported for the value ${quote(value)}. Use a plainer one, such as 0000 or D4, or none.`,
  );
}

function alternativesOf(placeholder: string): string[] {
  const matches = [...placeholder.matchAll(ALTERNATIVE)];
  if (placeholder.trim() !== '' && matches.at(-1)?.[2] !== '') {
    throw new TemplateFault(`${quote(`{${placeholder}}`)} is not a name, or names and quoted texts parted by ??`);
  }
  return matches.map(([, alternative = '']) => alternative);
}

function valueOf(alternative: string, values: Placeholders, environment: Environment): string | null {
  if (alternative.startsWith('"')) return alternative.slice(1, -1).replaceAll('\\"', '"');
  if (/^[+-]?\d+$/.test(alternative)) return alternative;
  const [, env, name = '', format] = /^(env:)?([^:]*)(?::([^:]*))?$/i.exec(alternative) ?? [];
  const value = env ? environment(name) : values.get(name);
  if (value === undefined) {
    throw new TemplateFault(
      env ? `the environment variable ${quote(name)} is not set` : `there is no variable ${quote(name || alternative)}`,
    );
  }
  return value !== null && format ? formatted(value, format) : value;
}

/** Fills each `{Name}`, `{Name:format}` and `{env:NAME ?? "fallback"}`. */
export function fillTemplate(template: string, values: Placeholders, environment: Environment): string {
  return template.replace(/\{([^{}]+)\}/g, (_, placeholder: string) => {
    let fault: TemplateFault | undefined;
    for (const alternative of alternativesOf(placeholder)) {
      try {
        const value = valueOf(alternative, values, environment);
        if (value !== null) return value;
      } catch (error) {
        if (!(error instanceof TemplateFault)) throw error;
        fault = error;
      }
    }
    if (fault) throw fault;
    return '';
  });
}
