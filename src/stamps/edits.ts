import type { Resolution } from '../version/resolution';

/** Replaces the text between two offsets. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Stamping {
  readonly file: string;
  readonly text: string;
  readonly resolution: Resolution;
  /** The project that the file belongs to, if any. */
  readonly project?: string;
}

/** One kind of file that takes a version. */
export interface StampKind {
  readonly name: RegExp;
  edits(stamping: Stamping): Edit[];
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let done = 0;
  const parts = edits
    .toSorted((a, b) => a.start - b.start)
    .map((edit) => {
      const part = text.slice(done, edit.start) + edit.text;
      done = edit.end;
      return part;
    });
  return parts.join('') + text.slice(done);
}

export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

/** The line end and indentation before an offset, or nothing where other text precedes it on its line. */
export function leadOf(text: string, offset: number): string {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start === 0 || /[\r\n]/.test(text[start - 1] ?? '') ? lineEndOf(text) + text.slice(start, offset) : '';
}
