import { boundaryWord, category, type CharacterSet, complement, digit, range, space, word } from './characters';
import { type Cursor, PatternFault } from './syntax';

const SHORTHANDS: Readonly<Record<string, CharacterSet>> = { d: digit, s: space, w: word };
const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
export const MAX_NESTING = 100;

/** Reads `d`, `W`, `p{Lu}` and the like, after a backslash. */
export function readSetEscape(cursor: Cursor, ignoreCase: boolean): CharacterSet | undefined {
  const letter = cursor.take(/[dswp]/iy)?.[0];
  if (letter === undefined) return undefined;
  const set = SHORTHANDS[letter.toLowerCase()] ?? readCategory(cursor, ignoreCase);
  return letter === letter.toLowerCase() ? set : complement(set);
}

function readCategory(cursor: Cursor, ignoreCase: boolean): CharacterSet {
  const name = cursor.take(/\{([\w-]*)\}/y)?.[1];
  if (name === undefined) throw new PatternFault('has a \\p with no {category}');
  if (name.startsWith('Is')) throw new PatternFault(`uses the Unicode block \\p{${name}}, which is not supported`);
  const set = category(name, ignoreCase);
  if (!set) throw new PatternFault(`has the unknown Unicode category \\p{${name}}`);
  return set;
}

/** Reads an escape that stands for one character, after its backslash. */
export function readCharacterEscape(cursor: Cursor): number {
  if (cursor.done) throw new PatternFault('ends with a lone backslash');
  const octal = cursor.take(/[0-7]{1,3}/y);
  if (octal) return parseInt(octal[0], 8) & 0xff;
  const hex = cursor.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}/y);
  if (hex) return parseInt(hex[0].slice(1), 16);
  const control = cursor.take(/c[@-_a-z]/y);
  if (control) return control[0].charCodeAt(1) & 0x1f;
  const letter = cursor.next();
  const code = CONTROLS[letter];
  if (code !== undefined) return code;
  if (boundaryWord(letter.charCodeAt(0))) throw new PatternFault(`has the unknown or incomplete escape \\${letter}`);
  return letter.charCodeAt(0);
}

/** Reads a class such as `[^a-z-[aeiou]]`, after its opening bracket. */
export function readClass(cursor: Cursor, ignoreCase: boolean, depth = 0): CharacterSet {
  if (depth > MAX_NESTING) throw new PatternFault(`nests more than ${MAX_NESTING} classes`);
  const negated = cursor.skip('^');
  const members: CharacterSet[] = [];
  let subtracted: CharacterSet | undefined;
  // A bracket that comes first is a member, not the end.
  while (members.length === 0 || !cursor.skip(']')) {
    if (cursor.done) throw new PatternFault('has a [ with no ]');
    if (subtracted) throw new PatternFault('has a class that goes on after its subtraction');
    if (members.length > 0 && cursor.skip('-[')) subtracted = readClass(cursor, ignoreCase, depth + 1);
    else members.push(readMember(cursor, ignoreCase));
  }
  return (code) => members.some((member) => member(code)) !== negated && !subtracted?.(code);
}

function readMember(cursor: Cursor, ignoreCase: boolean): CharacterSet {
  // An escaped dash may end a range, but never starts one.
  if (cursor.skip('\\-')) return range(45, 45, false);
  const first = readBound(cursor, ignoreCase);
  if (typeof first !== 'number') return first;
  if (!cursor.take(/-(?=[^[\]])/y)) return range(first, first, ignoreCase);
  const last = readBound(cursor, ignoreCase);
  if (typeof last !== 'number') throw new PatternFault('has a range that ends in a class');
  if (last < first) throw new PatternFault('has a range in reverse order');
  return range(first, last, ignoreCase);
}

function readBound(cursor: Cursor, ignoreCase: boolean): number | CharacterSet {
  if (!cursor.skip('\\')) return cursor.next().charCodeAt(0);
  return readSetEscape(cursor, ignoreCase) ?? readCharacterEscape(cursor);
}
