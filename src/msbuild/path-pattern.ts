import { isAbsolute, join, resolve } from 'node:path';
import { entriesOf } from '../system/files/lookup';
import { existingPath, forwardSlashes } from '../system/paths';
import { unescapeMsbuild } from './escaping';
import { UNKNOWN, UNSET, UNTRACKED, VARYING } from './possible-values';

const WILDCARDS: Readonly<Record<string, string>> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** The form in which paths are compared. Repositories made on Windows refer to their files in any letter case. */
export function comparable(path: string): string {
  return forwardSlashes(path).normalize().toLowerCase();
}

function expressionFor(glob: string): string {
  // To MSBuild, `*.*` also matches a name with no dot.
  return glob
    .replace(/\*\.\*$/, '*')
    .split(/(\*\*\/?|[*?])/)
    .map((part) => WILDCARDS[part] ?? comparable(unescapeMsbuild(part)).replace(/[^\w/]/g, '\\$&'))
    .join('');
}

/** One file, or the files that an MSBuild wildcard matches. */
export class PathPattern {
  /** `base` in comparable form. */
  readonly key: string;
  private readonly rest?: RegExp;

  /** `base` is the file, or the folder in which `glob` starts. It is empty for a glob that may start anywhere. */
  constructor(
    readonly base: string,
    private readonly glob?: string,
  ) {
    this.key = glob === undefined ? comparable(base) : comparable(base).replace(/\/?$/, '/');
    this.rest = glob === undefined ? undefined : new RegExp(`^${expressionFor(glob)}$`, 's');
  }

  /** Reads one entry of an `Include` or the like. Undefined for one that names nothing that git could track. */
  static of(entry: string, folder: string): PathPattern | undefined {
    // In `Widget.$(Flavor).csproj`, the unknown part is a piece of one name.
    const text = forwardSlashes(entry.trim())
      .replaceAll(VARYING, '*')
      .replace(/(?<=\w[._-])\ue000/g, '*');
    if (text.replaceAll(UNSET, '') === '' || text.startsWith(UNTRACKED)) return undefined;
    // An unknown part may be any folder, so only the text after it can be matched.
    const unknown = Math.max(...[UNKNOWN, UNSET, UNTRACKED].map((mark) => text.lastIndexOf(mark)));
    if (unknown >= 0) return new PathPattern('', `**${text.slice(unknown + 1).replace(/^(.*\.)?\/+/s, '/')}`);
    const wildcard = text.search(/[*?]/);
    const split = wildcard < 0 ? text.length : text.lastIndexOf('/', wildcard) + 1;
    const base = resolve(folder, unescapeMsbuild(text.slice(0, split)));
    return new PathPattern(base, wildcard < 0 ? undefined : text.slice(split).replace(/\/+/g, '/'));
  }

  /** Reads each entry of some values. */
  static allOf(values: readonly string[], folder: string): PathPattern[] {
    return values.flatMap((value) => value.split(';').flatMap((entry) => PathPattern.of(entry, folder) ?? []));
  }

  get isWildcard(): boolean {
    return this.rest !== undefined;
  }

  /** Whether it spells out the name of its file. */
  get isNamed(): boolean {
    return !/\*[^/]*$/.test(this.glob ?? '');
  }

  get isAnchored(): boolean {
    return isAbsolute(this.base);
  }

  /** `path` is in comparable form. */
  matches(path: string): boolean {
    if (!this.rest) return path === this.key;
    if (!this.isAnchored) return this.rest.test(path);
    return path.startsWith(this.key) && this.rest.test(path.slice(this.key.length));
  }

  /** The matching files on the disk. `existing` may be a cached `existingPath`. */
  files(existing = existingPath): string[] {
    const base = this.isAnchored ? existing(this.base) : undefined;
    if (base === undefined) return [];
    if (this.glob === undefined) return [base];
    const depth = this.glob.includes('**') ? Infinity : this.glob.split('/').length;
    const below = (folder: string, left: number): string[] =>
      entriesOf(folder).flatMap((entry) => {
        if (!entry.isDirectory()) return join(folder, entry.name);
        return left > 1 && !/^(\.git|node_modules)$/.test(entry.name) ? below(join(folder, entry.name), left - 1) : [];
      });
    const candidates = below(base, depth);
    // MSBuild imports them in this order.
    return candidates
      .filter((file) => this.matches(comparable(file)))
      .sort((a, b) => (a.toUpperCase() < b.toUpperCase() ? -1 : 1));
  }
}
