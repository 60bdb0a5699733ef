import { join } from 'node:path';
import type { FileChange, PathScope } from '../diff/file-change';
import type { Git } from '../../command';
import type { GitFolder } from '../git-folder';
import type { NamedRef } from '../../refs';
import { ObjectFiles } from './object-files';
import { isPlainClone } from './plain-clone';
import { RefFiles } from './ref-files';
import { TreeComparer } from './trees';

/** A walk gives way to git after about the time that starting git would have taken. A step in a large pack takes longer. */
const MAX_STEPS = { small: 250, large: 150 };
const SMALL_OBJECTS = 2000;

const COMMIT = /^tree (\w+)\n((?:parent \w+\n)*)author [^\n]*\ncommitter [^\n<>]*<[^\n<>]*> (\d{1,12}) [+-]\d{4}\n/;

export interface StoredCommit {
  readonly tree: string;
  /** None at the shallow boundary, as git has it. */
  readonly parents: readonly string[];
  /** The committer's date, in seconds. */
  readonly time: number;
  /** The whole object, one character for each byte. */
  readonly text: string;
}

function orUndefined<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/**
 * Answers small questions from the files of a clone, since starting git takes longer than a walk over a hundred commits.
 * It never fails: where a walk grows long, or anything is unusual, missing or damaged, it gives undefined and git is asked.
 */
export class Store {
  readonly objects: ObjectFiles;
  private readonly refFiles: RefFiles;
  private readonly boundary: ReadonlySet<string>;
  private small?: boolean;

  private constructor(private readonly gitFolder: GitFolder) {
    this.objects = new ObjectFiles(join(gitFolder.commonDir, 'objects'));
    this.refFiles = new RefFiles(gitFolder.commonDir, this.objects);
    this.boundary = new Set(gitFolder.shallowCommits());
  }

  static open(git: Git, gitFolder: GitFolder): Store | undefined {
    return orUndefined(() => (isPlainClone(git, gitFolder) ? new Store(gitFolder) : undefined));
  }

  /** The id of HEAD, or of a commit that is named by its whole id. */
  commitId(revision: string): string | undefined {
    const written = revision === 'HEAD' ? this.gitFolder.head() : revision.startsWith('ref: ') ? undefined : revision;
    const id = orUndefined(() => this.refFiles.follow(written ?? ''));
    return id !== undefined && this.objects.content(id, 'commit') ? id : undefined;
  }

  /** The refs below a folder such as `refs/tags/`, by name. */
  refs(prefix: string): NamedRef[] | undefined {
    return orUndefined(() => this.refFiles.below(prefix));
  }

  /** One step of a walk. */
  commit(id: string): StoredCommit | undefined {
    const text = this.hasTime() ? this.objects.content(id, 'commit')?.toString('latin1') : undefined;
    const match = text === undefined ? null : COMMIT.exec(text);
    if (text === undefined || !match) return undefined;
    const parents = this.boundary.has(id) ? [] : (match[2]?.match(/\w{40,}/g) ?? []);
    return { tree: match[1] ?? '', parents, time: Number(match[3]), text };
  }

  /** Whether a walk over all of history has a chance to end in time. */
  mayBeSmall(): boolean {
    return (this.small ??= this.objects.packedCount() < SMALL_OBJECTS);
  }

  private hasTime(): boolean {
    return this.objects.steps < MAX_STEPS[this.mayBeSmall() ? 'small' : 'large'];
  }

  /** Gives what differs between two trees. Undefined is the empty tree. */
  comparer(scope: PathScope): (before: string | undefined, after: string) => FileChange[] | undefined {
    const comparer = new TreeComparer((id) => {
      const content = this.hasTime() ? this.objects.content(id, 'tree') : undefined;
      if (!content) throw new Error('A tree for git to read');
      return content;
    }, scope);
    return (before, after) => orUndefined(() => comparer.compare(before, after));
  }

  stop(): void {
    this.objects.close();
  }
}
