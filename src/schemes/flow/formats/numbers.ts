// https://learn.microsoft.com/dotnet/standard/base-types/standard-numeric-format-strings
import { quote } from '../../../errors/failure';
import { TemplateFault } from './fault';

const MAX_PRECISION = 100;

const grouped = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ',');
const fraction = (places: number): string => (places > 0 ? `.${'0'.repeat(places)}` : '');

function standard(value: bigint, letter: string, precision: number | undefined): string | undefined {
  const digits = String(value);
  const kind = letter.toUpperCase();
  const radix = { B: 2, D: 10, X: 16 }[kind];
  if (radix !== undefined && (value < 2 ** 31 || kind === 'D')) {
    const text = value.toString(radix).padStart(precision ?? 0, '0');
    return letter === 'X' ? text.toUpperCase() : text;
  }
  if (kind === 'F') return digits + fraction(precision ?? 2);
  if (kind === 'N') return grouped(digits) + fraction(precision ?? 2);
  if (kind === 'C') return `¤${grouped(digits)}${fraction(precision ?? 2)}`;
  if (kind === 'P') return `${grouped(String(value * 100n))}${fraction(precision ?? 2)} %`;
  if (kind === 'G') return digits.length <= (precision || 15) ? digits : undefined;
  if (kind === 'E' || kind === 'R') return undefined;
  throw new TemplateFault(`${quote(letter)} is no .NET format for the number ${digits}`);
}

/** Digit places (`0`, `#`) with literal text among them, a thousands comma, and a fraction of zeros. */
function custom(value: bigint, format: string): string | undefined {
  const [, whole, decimals = ''] = /^([^.;%\u2030'"\\eE]*)(?:\.(0+#*|#+))?$/.exec(format) ?? [];
  if (whole === undefined || (whole.includes(',') && !/^[#0]+(,[#0]+)+$/.test(whole))) return undefined;
  const places = whole.replace(/[^#0]/g, '');
  if (places === '') return decimals === '' ? whole : undefined;
  let digits = (value === 0n ? '' : String(value)).padStart(places.replace(/^#+/, '').length, '0');
  if (whole.includes(',')) return grouped(digits) + fraction(decimals.replaceAll('#', '').length);
  let placesLeft = places.length;
  const filled = whole.replace(/[#0]/g, () => {
    const taken = digits.slice(0, Math.max(0, digits.length - --placesLeft));
    digits = digits.slice(taken.length);
    return taken;
  });
  return filled + fraction(decimals.replaceAll('#', '').length);
}

/** Formats a whole number of 0 or more as .NET's invariant culture does. Undefined for a format that is not supported. */
export function formatNumber(value: bigint, format: string): string | undefined {
  const [, letter, precision] = /^([a-z])(\d*)$/i.exec(format) ?? [];
  if (letter === undefined) return custom(value, format);
  return Number(precision) > MAX_PRECISION
    ? undefined
    : standard(value, letter, precision ? Number(precision) : undefined);
}
