import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { codeOf } from '../errors/failure';
import { entriesOf, isFolder, namesIn } from '../files/lookup';

function contentOf(file: string): string | undefined {
  try {
    return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  } catch (error) {
    // Another git has just removed it.
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

const firstLine = (file: string): string | undefined => contentOf(file)?.split(/\r?\n/)[0];

/**
 * The few facts that are read from the git folder itself, because starting git for them would cost as much as the walk.
 * https://git-scm.com/docs/gitrepository-layout
 */
export class Layout {
  private readonly gitDir: string;
  /** Shared by all work trees of the repository. */
  readonly commonDir: string;

  constructor(root: string) {
    const dotGit = join(root, '.git');
    this.gitDir = isFolder(dotGit) ? dotGit : resolve(root, firstLine(dotGit)?.replace(/^gitdir: /, '') ?? '');
    this.commonDir = resolve(this.gitDir, firstLine(join(this.gitDir, 'commondir')) ?? '');
  }

  /** The commits at which a shallow clone is cut. */
  cuts(): string[] {
    return this.read('shallow')?.split('\n').filter(Boolean) ?? [];
  }

  /** `core.ignorecase`, which git writes to the repository's own config when it is made. */
  ignoresCase(): boolean {
    return /^[ \t]*ignorecase[ \t]*=[ \t]*true\b/im.test(this.read('config') ?? '');
  }

  /** False when the repository's config names no remote, and includes no file that could. */
  mayHaveRemotes(): boolean {
    return /\[\s*(remote|include)|worktreeconfig/i.test(this.read('config') ?? '[include');
  }

  /** The tags as `git show-ref -d` lists them, when one file holds them all, as it does after a clone. */
  packedTags(): string | undefined {
    if (namesIn(join(this.commonDir, 'refs', 'tags')).length > 0 || existsSync(join(this.commonDir, 'reftable')))
      return undefined;
    const packed = this.read('packed-refs');
    if (!packed || !/^# pack-refs with:.* fully-peeled .*sorted/.test(packed)) return undefined;
    // A line that starts with ^ has the commit of the annotated tag before it.
    return Array.from(
      packed.matchAll(/^(\w+) (refs\/tags\/[^\n]+)\n(?:\^(\w+))?/gm),
      ([, id = '', name = '', peeled = id]) => `${peeled} ${name}\n`,
    ).join('');
  }

  private read(name: string): string | undefined {
    return contentOf(join(this.commonDir, name));
  }

  maybeSparse(): boolean {
    return existsSync(join(this.gitDir, 'info', 'sparse-checkout'));
  }

  isPartial(): boolean {
    return entriesOf(join(this.commonDir, 'objects', 'pack')).some(({ name }) => name.endsWith('.promisor'));
  }

  /** HEAD's branch; null when it is detached; undefined when only git can tell, as with reftable. */
  headRef(): string | null | undefined {
    const head = firstLine(join(this.gitDir, 'HEAD')) ?? '';
    if (head === 'ref: refs/heads/.invalid' || existsSync(join(this.commonDir, 'reftable'))) return undefined;
    return (
      /^ref: (refs\/.+)$/.exec(head)?.[1] ?? (/^[0-9a-f]{40,}$/.test(head) && !isLink(this.gitDir) ? null : undefined)
    );
  }
}

function isLink(gitDir: string): boolean {
  return entriesOf(gitDir).some((entry) => entry.name === 'HEAD' && entry.isSymbolicLink());
}
