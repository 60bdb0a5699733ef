import { quote } from '../errors/failure';
import { Problem } from './problem';
import { type TypeName, usualName } from './types';

/** In the invariant culture, as MSBuild reads a parameter. */
export const NUMBER = /[+-]?(?:\d{1,400}(?:\.\d{1,400})?|\.\d{1,400})(?:[eE][+-]?\d{1,3})?/;

const WHOLE_TEXT = new RegExp(`^${NUMBER.source}$`);
const DECIMAL_PLACES = 28;
const MAX_DECIMAL = 2n ** 96n - 1n;

const signed = (bits: bigint): [bigint, bigint] => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits: bigint): [bigint, bigint] => [0n, 2n ** bits - 1n];

const INTEGERS: Partial<Record<TypeName, [min: bigint, max: bigint]>> = {
  'System.SByte': signed(8n),
  'System.Byte': unsigned(8n),
  'System.Int16': signed(16n),
  'System.UInt16': unsigned(16n),
  'System.Int32': signed(32n),
  'System.UInt32': unsigned(32n),
  'System.Int64': signed(64n),
  'System.UInt64': unsigned(64n),
};

export interface TypedNumber {
  /** In a form that is also a literal of C# and of Visual Basic. */
  readonly text: string;
  /** Compares with others of its type as the values do in .NET. */
  readonly rank: bigint | number;
}

export function isNumeric(type: TypeName): boolean {
  return type in INTEGERS || type === 'System.Single' || type === 'System.Double' || type === 'System.Decimal';
}

function integer(text: string, type: TypeName, [min, max]: [bigint, bigint]): TypedNumber {
  const rank = /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
  if (rank !== undefined && rank >= min && rank <= max) return { text: String(rank), rank };
  throw new Problem(
    `${quote(text)} is no ${usualName(type)}. Give a whole number from ${String(min)} to ${String(max)}.`,
  );
}

function floating(text: string, type: TypeName): TypedNumber {
  const rank = type === 'System.Single' ? Math.fround(Number(text)) : Number(text);
  if (Number.isFinite(rank) && (rank !== 0 || !/^[^e]*[1-9]/i.test(text))) return { text: String(Number(text)), rank };
  throw new Problem(
    `${quote(text)} is too ${rank === 0 ? 'near zero' : 'large'} for a ${usualName(type)}. Give one that fits.`,
  );
}

/** A decimal is 96 bits of digits, with up to 28 of them behind the point. */
function decimal(text: string): TypedNumber {
  const [, whole = '', fraction = '', exponent = '0'] = /(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  let places = fraction.length - Number(exponent);
  let digits = BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -places));
  places = Math.max(0, places);
  const fits = (): boolean => places <= DECIMAL_PLACES && digits <= MAX_DECIMAL;
  for (; !fits() && places > 0 && digits % 10n === 0n; places--) digits /= 10n;
  if (!fits()) throw new Problem(`${quote(text)} does not fit a decimal. Give at most ${DECIMAL_PLACES} digits.`);
  const negative = text.startsWith('-') && digits !== 0n;
  const padded = String(digits).padStart(places + 1, '0');
  const unsignedText = places === 0 ? padded : `${padded.slice(0, -places)}.${padded.slice(-places)}`;
  return {
    text: (negative ? '-' : '') + unsignedText,
    rank: (negative ? -digits : digits) * 10n ** BigInt(DECIMAL_PLACES - places),
  };
}

export function parseNumber(text: string, type: TypeName): TypedNumber {
  if (!WHOLE_TEXT.test(text))
    throw new Problem(`${quote(text)} is no number. Write it in digits, with a dot before any fraction.`);
  const limits = INTEGERS[type];
  if (limits) return integer(text, type, limits);
  return type === 'System.Decimal' ? decimal(text) : floating(text, type);
}
