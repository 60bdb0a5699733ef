import { type Git, type GitStream, unreadable } from './command';
import { idBytes, type IdList } from './commit-index';

export interface Change {
  readonly path: string;
  /** The id on each side; undefined where there is no regular file. */
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** Which paths to compare: these names in any letter case, and everything below these folders. Undefined is all. */
export type PathScope = readonly string[] | undefined;

const EMPTY_TREES = [
  '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
];

/** git echoes a line that names no object, and flushes its output. */
const END = 'z\n';
const END_CODE = END.charCodeAt(0);
const UNCHANGED: readonly Change[] = [];
const COLON = 0x3a;

/** Pairs to compare, written as git reads them. */
export class Questions {
  count = 0;
  private readonly bytes: Buffer;
  private readonly view: DataView;

  constructor(
    most: number,
    readonly idLength: number,
  ) {
    this.bytes = Buffer.allocUnsafe(most * 2 * (idLength + 1) + END.length);
    this.view = idBytes(this.bytes);
  }

  /** Two trees, the earlier first; or a commit and its parent, which git has to read before it can compare them. */
  add(ids: IdList, first: number, second: number): void {
    ids.copy(first, this.view, this.end());
    this.finish(ids, second);
  }

  /** Gives all files of a tree, as additions. */
  addWhole(trees: IdList, tree: number): void {
    this.bytes.write(EMPTY_TREES.find((id) => id.length === this.idLength) ?? '', this.end());
    this.finish(trees, tree);
  }

  private end(): number {
    return this.count * 2 * (this.idLength + 1);
  }

  private finish(ids: IdList, second: number): void {
    const at = this.end() + this.idLength;
    this.view.setUint8(at, 0x20);
    ids.copy(second, this.view, at + 1);
    this.view.setUint8(at + 1 + this.idLength, 0x0a);
    this.count++;
  }

  written(): Buffer {
    return this.bytes.subarray(0, this.end() + this.bytes.write(END, this.end()));
  }
}

/** What commits change, from one `git diff-tree`. It compares trees only, so it needs no file's content. */
export class ChangeFeed {
  private readonly stream: GitStream;
  private turn: Promise<unknown> = Promise.resolve();
  private held: Buffer = Buffer.alloc(0);

  constructor(git: Git, scope: PathScope) {
    const flags = ['--stdin', '--always', '-r', '-z', '--raw', '--no-abbrev', '--no-renames'];
    const paths = (scope ?? []).map((path) => `:(icase,literal)${path}`);
    this.stream = git.stream(
      ['--no-replace-objects', 'diff-tree', ...flags, '--ignore-submodules=none', '--', ...paths],
      { input: '' },
    );
  }

  /** git gets the questions at once, so that it can work on them while an earlier answer is being used. */
  ask(questions: Questions): Promise<(readonly Change[])[]> {
    this.stream.write(questions.written());
    const answers = this.turn.then(async () => {
      const all = await this.answers(questions.idLength);
      // git complains of a tree that it cannot read, and goes on.
      if (all.length !== questions.count) throw unreadable('a tree');
      return all;
    });
    this.turn = answers.catch(() => undefined);
    return answers;
  }

  /** Each answer starts with the two trees and a line end, or the commit and NUL. A change is `:modes ids status`, NUL, path, NUL. */
  private async answers(idLength: number): Promise<(readonly Change[])[]> {
    const answers: (readonly Change[])[] = [];
    let changes: Change[] | undefined;
    for (; ; this.held = joined(this.held, await this.stream.answer())) {
      const { held } = this;
      let at = 0;
      while (at < held.length && held[at] !== END_CODE) {
        if (held[at] === COLON) {
          const end = held.indexOf(0, at + ':100644 100644   M\0'.length + 2 * idLength);
          if (end < 0) break;
          answers[answers.length - 1] = changes ??= [];
          changes.push(changeOf(held.toString('utf8', at, end), idLength));
          at = end + 1;
        } else {
          const end = at + (held[at + idLength] === 0 ? idLength : 2 * idLength + 1);
          if (end >= held.length) break;
          answers.push(UNCHANGED);
          changes = undefined;
          at = end + 1;
        }
      }
      const complete = held[at] === END_CODE && at + END.length <= held.length;
      this.held = held.subarray(complete ? at + END.length : at);
      if (complete) return answers;
    }
  }

  stop(): void {
    this.stream.stop();
  }
}

function joined(rest: Buffer, chunk: Buffer): Buffer {
  return rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
}

function changeOf(record: string, idLength: number): Change {
  const ids = ':100644 100644 '.length;
  return {
    path: record.slice(ids + 2 * idLength + '  M\0'.length),
    before: record.startsWith(':100') ? record.slice(ids, ids + idLength) : undefined,
    after: record.startsWith('100', ':100644 '.length)
      ? record.slice(ids + idLength + 1, ids + 2 * idLength + 1)
      : undefined,
  };
}
