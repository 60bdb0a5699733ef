import type { Place } from '../../errors/failure';
import { encodeText, readText } from '../../files/text';
import type { FileWrite } from '../../files/write';

/** A change to a file's text, as it is without its byte order mark. */
export interface Edit {
  readonly file: string;
  readonly change: (text: string) => string;
}

/** The place in a config where a scheme's version is written. */
export interface VersionSetting {
  /** Such as `VersionPrefix`. */
  readonly name: string;
  /** Undefined where the setting is optional, and absent. */
  readonly value: string | undefined;
  readonly place?: Place;
  /** True if it only sets the lowest version, which a higher tag beats. */
  readonly isMinimum?: boolean;
  /** A version as `value` will give it once it is written. Fails for one that the scheme does not take. */
  readonly accept: (version: string) => string;
  readonly edits: (version: string) => Edit[];
}

export function spliced(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

/** The files' new bytes, in the encodings that they have. A file that does not change is left out. */
export function writesFor(edits: readonly Edit[]): FileWrite[] {
  return [...new Set(edits.map(({ file }) => file))].flatMap((file) => {
    const saved = readText(file);
    const text = edits
      .filter((edit) => edit.file === file)
      .reduce((current, { change }) => change(current), saved.text);
    return text === saved.text ? [] : [{ file, content: encodeText({ ...saved, text }) }];
  });
}
