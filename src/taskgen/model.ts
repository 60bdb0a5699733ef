import type { TypeName } from './types';

/*
 * The checked description, as plain data. Users' own generators read it, so its names are public.
 *
 * Values are text, which keeps all 64 bits: a number in digits, `true` or `false`, a date as `2026-01-31T12:00:00.000`
 * with a `Z` if it is in UTC, and the string, character or item itself.
 */

/** Inclusive. A single number has equal ends. */
export interface Interval {
  readonly min: string;
  readonly max: string;
}

export interface TaskProperty {
  readonly name: string;
  /** The full .NET name; of an element, in an array. */
  readonly type: TypeName;
  readonly isArray: boolean;
  readonly required: boolean;
  readonly output: boolean;
  /** One value, or an array's elements. */
  readonly default?: readonly string[];
  readonly range?: readonly Interval[];
  readonly oneOf?: readonly string[];
  readonly description?: string;
}

export interface Task {
  readonly namespace: string;
  readonly className: string;
  readonly description?: string;
  readonly properties: readonly TaskProperty[];
}

export interface TaskFile {
  /** The XML file's name, without its folder. */
  readonly source: string;
  readonly tasks: readonly Task[];
}

export interface Generator {
  /** What follows the class in a file's name, such as `.g.cs`. */
  readonly extension: string;
  generate(task: Task, file: TaskFile): string | Promise<string>;
}
