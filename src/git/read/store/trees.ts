import type { FileChange, PathScope } from '../diff/file-change';

/** Gives a tree's content, or throws. */
type ReadTree = (id: string) => Buffer;

const FOLDER = '40000';

/** git's `icase` knows the letter case of ASCII alone; a wider match only gives changes that nobody asks about. */
function matcherFor(scope: PathScope): (path: string, isFolder: boolean) => boolean {
  const wanted = scope?.map((path) => `${path.toLowerCase()}/`);
  return (path, isFolder) => {
    const folded = `${path.toLowerCase()}/`;
    return wanted?.some((one) => folded.startsWith(one) || (isFolder && one.startsWith(folded))) ?? true;
  };
}

/** Compares trees as `git diff-tree -r` does. */
export class TreeComparer {
  private readonly matches: (path: string, isFolder: boolean) => boolean;
  /** Each entry of a tree as it is stored, one character for each byte: the mode, a space, the name, NUL and the id. */
  private readonly entries = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly read: ReadTree,
    scope: PathScope,
  ) {
    this.matches = matcherFor(scope);
  }

  private entriesOf(tree: string | undefined): ReadonlySet<string> {
    if (tree === undefined) return new Set();
    let entries = this.entries.get(tree);
    if (entries) return entries;
    const text = this.read(tree).toString('latin1');
    const listed = text.match(tree.length === 40 ? /[1-7]\d+ [^\0]+\0[^]{20}/gy : /[1-7]\d+ [^\0]+\0[^]{32}/gy) ?? [];
    if (listed.join('').length !== text.length) throw new Error('An unusual tree');
    this.entries.set(tree, (entries = new Set(listed)));
    return entries;
  }

  /** Undefined is the empty tree. */
  compare(before: string | undefined, after: string | undefined, folder = ''): FileChange[] {
    if (before === after) return [];
    const sides = [this.entriesOf(before), this.entriesOf(after)] as const;
    // A folder's path ends in a slash here, so that a file which takes its name is another entry.
    const differing = new Map<string, { id: string; mode: string }[]>();
    sides.forEach((own, side) => {
      for (const entry of own) {
        if (sides[1 - side]?.has(entry)) continue;
        const [space, end] = [entry.indexOf(' '), entry.indexOf('\0')];
        const bytes = Buffer.from(entry, 'latin1');
        const mode = entry.slice(0, space);
        const path = folder + bytes.toString('utf8', space + 1, end);
        // Names that are not UTF-8 could pass for each other, and git takes this early mode for 100644.
        if (path.includes('\ufffd') || !/^(40000|100644|100755|120000|160000)$/.test(mode))
          throw new Error('An unusual tree');
        if (!this.matches(path, mode === FOLDER)) continue;
        const key = mode === FOLDER ? `${path}/` : path;
        const pair = differing.get(key) ?? [];
        pair[side] = { id: bytes.toString('hex', end + 1), mode };
        differing.set(key, pair);
      }
    });
    const file = (entry?: { id: string; mode: string }): string | undefined =>
      entry?.mode.startsWith('100') ? entry.id : undefined;
    return [...differing]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([path, [old, now]]) =>
        path.endsWith('/') ? this.compare(old?.id, now?.id, path) : [{ path, before: file(old), after: file(now) }],
      );
  }
}
