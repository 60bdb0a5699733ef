import type { Git } from '../../command';

export interface ChangedFile {
  /** From the top of the work tree. A rename is one file deleted and one added. */
  readonly path: string;
  readonly event: 'changed' | 'was added' | 'was deleted';
  /** The ids of its blobs. `after` is absent where the file has changed in the work tree. */
  readonly before?: string;
  readonly after?: string;
  /** A submodule or a symbolic link, behind which lie other files. */
  readonly leadsOn: boolean;
}

const LINK_MODE = /^(120000|160000)$/;
/** What a build leaves in a repository that ignores nothing. */
const BUILD_OUTPUT = /(^|\/)(bin|obj)\//;

function changedFile(path: string, modes: readonly string[], before?: string, after?: string): ChangedFile {
  const [wasThere, isThere] = modes.map((mode) => mode !== '000000');
  const event = !isThere ? 'was deleted' : wasThere ? 'changed' : 'was added';
  return { path, event, before, after, leadsOn: modes.some((mode) => LINK_MODE.test(mode)) };
}

/** The files that differ between two commits. It reads their trees, and no file. */
export async function filesChangedBetween(git: Git, from: string, to: string): Promise<ChangedFile[]> {
  const listing = await git.run(['diff-tree', '-r', '-z', '--no-renames', '--ignore-submodules=none', from, to, '--']);
  return Array.from(
    listing.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]+)\0/g),
    ([, oldMode = '', newMode = '', before, after, path = '']) => changedFile(path, [oldMode, newMode], before, after),
  );
}

/** The files that differ from HEAD in the work tree, new ones that are not ignored among them. */
export async function uncommittedFiles(git: Git): Promise<ChangedFile[]> {
  const listing = await git.run(['status', '--porcelain=v2', '-z', '--no-renames', '--untracked-files=all']);
  return listing.split('\0').flatMap((line) => {
    const [kind, , , headMode = '', , workMode = '', before, , ...rest] = line.split(' ');
    if (kind === '1') return changedFile(rest.join(' '), [headMode, workMode], before);
    // A file with a merge conflict has two more fields.
    if (kind === 'u') return changedFile(rest.slice(2).join(' '), ['', '']);
    return kind === '?' && !BUILD_OUTPUT.test(line.slice(2)) ? changedFile(line.slice(2), ['000000', '']) : [];
  });
}

/** The tracked symbolic links, as paths from the top of the work tree. */
export async function symbolicLinks(git: Git): Promise<string[]> {
  const listing = await git.run(['ls-files', '--stage', '-z']);
  return Array.from(listing.matchAll(/(?<=^|\0)120000 \w+ \d\t([^\0]+)/g), ([, path = '']) => path);
}
