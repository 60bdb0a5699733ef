import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { entriesOf, isFolder } from '../files/lookup';

function firstLine(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, 'utf8').split(/\r?\n/)[0] : undefined;
}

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
    const file = join(this.commonDir, 'shallow');
    return existsSync(file) ? readFileSync(file, 'latin1').split('\n').filter(Boolean) : [];
  }

  /** `core.ignorecase`, which git writes to the repository's own config when it is made. */
  ignoresCase(): boolean {
    const file = join(this.commonDir, 'config');
    return existsSync(file) && /^[ \t]*ignorecase[ \t]*=[ \t]*true\b/im.test(readFileSync(file, 'utf8'));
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
