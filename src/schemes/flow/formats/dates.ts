// https://learn.microsoft.com/dotnet/standard/base-types/custom-date-and-time-format-strings
import { quote } from '../../../errors/failure';
import { TemplateFault } from './fault';

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The invariant culture's one-letter formats, after the letters that stand for each. */
const STANDARD = Object.entries({
  d: 'MM/dd/yyyy',
  D: 'dddd, dd MMMM yyyy',
  f: 'dddd, dd MMMM yyyy HH:mm',
  FU: 'dddd, dd MMMM yyyy HH:mm:ss',
  g: 'MM/dd/yyyy HH:mm',
  G: 'MM/dd/yyyy HH:mm:ss',
  mM: 'MMMM dd',
  oO: "yyyy-MM-dd'T'HH:mm:ss.fffffffK",
  rR: "ddd, dd MMM yyyy HH:mm:ss 'GMT'",
  s: "yyyy-MM-dd'T'HH:mm:ss",
  t: 'HH:mm',
  T: 'HH:mm:ss',
  u: "yyyy-MM-dd HH:mm:ss'Z'",
  yY: 'yyyy MMMM',
});

const TOKEN = /([dfFghHmMstyz])\1*|'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)"|\\(.)|%([^%'"\\])|./gs;

function field(run: string, date: Date): string | undefined {
  const width = run.length;
  const padded = (value: number, digits = Math.min(width, 2)): string => String(value).padStart(digits, '0');
  const named = (name = ''): string => (width === 3 ? name.slice(0, 3) : name);
  switch (run.charAt(0)) {
    case 'y':
      return width <= 2 ? padded(date.getUTCFullYear() % 100) : padded(date.getUTCFullYear(), width);
    case 'M':
      return width <= 2 ? padded(date.getUTCMonth() + 1) : named(MONTHS[date.getUTCMonth()]);
    case 'd':
      return width <= 2 ? padded(date.getUTCDate()) : named(DAYS[date.getUTCDay()]);
    case 'H':
      return padded(date.getUTCHours());
    case 'h':
      return padded(date.getUTCHours() % 12 || 12);
    case 'm':
      return padded(date.getUTCMinutes());
    case 's':
      return padded(date.getUTCSeconds());
    case 't':
      return (date.getUTCHours() < 12 ? 'AM' : 'PM').slice(0, width);
    case 'z':
      return ['+0', '+00'][width - 1] ?? '+00:00';
    case 'g':
      return 'A.D.';
    default:
      return undefined;
  }
}

/** Formats a UTC time of whole seconds as .NET's invariant culture does. `zone` is what `K` prints. */
export function formatDate(date: Date, format: string, zone = 'Z'): string {
  const invalid = (): TemplateFault => new TemplateFault(`${quote(format)} is no .NET date format`);
  const custom = format.length === 1 ? STANDARD.find(([letters]) => letters.includes(format))?.[1] : format;
  if (!custom) throw invalid();
  let text = '';
  for (const [token, , single, double, escaped, alone] of custom.matchAll(TOKEN)) {
    const literal = (single ?? double)?.replace(/\\(.)/gs, '$1') ?? escaped;
    const run = alone ?? token;
    if (literal !== undefined) text += literal;
    else if (/^(['"\\%]|f{8})/i.test(run)) throw invalid();
    else if (run.startsWith('f')) text += '0'.repeat(run.length);
    // A fraction of zero is left out, and takes its point with it.
    else if (run.startsWith('F')) text = text.replace(/\.$/, '');
    else text += run === 'K' ? zone : (field(run, date) ?? run);
  }
  return text;
}
