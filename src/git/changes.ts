import type { Git, GitStream } from './command';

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
const UNCHANGED: readonly Change[] = [];
const COLON = 0x3a;

function changeOf(record: string, path: string): Change {
  const [oldMode = '', newMode = '', before, after] = record.split(' ');
  return {
    path,
    before: oldMode.startsWith(':100') ? before : undefined,
    after: newMode.startsWith('100') ? after : undefined,
  };
}

/** What commits change, from one `git diff-tree`. It compares trees only, so it needs no file's content. */
export class ChangeFeed {
  private readonly stream: GitStream;
  private turn: Promise<unknown> = Promise.resolve();
  private held: Buffer = Buffer.alloc(0);

  constructor(git: Git, scope: PathScope) {
    const flags = [
      '--stdin',
      '--always',
      '--root',
      '-r',
      '-z',
      '--raw',
      '--no-abbrev',
      '--no-renames',
      '--ignore-submodules=none',
    ];
    const paths = (scope ?? []).map((path) => `:(icase,literal)${path}`);
    this.stream = git.stream(['--no-replace-objects', 'diff-tree', ...flags, '--', ...paths]);
  }

  /** For each line `commit parent`, what differs. A commit given alone is compared with nothing. */
  between(edges: string): Promise<(readonly Change[])[]> {
    return this.ask(edges, '\0');
  }

  /** The files of a tree, as additions. */
  async filesOf(tree: string): Promise<readonly Change[]> {
    const empty = EMPTY_TREES.find((id) => id.length === tree.length) ?? '';
    return (await this.ask(`${empty} ${tree}\n`, '\n'))[0] ?? [];
  }

  /** git gets the request at once, so that it can work on it while an earlier answer is being used. */
  private ask(lines: string, headerEnd: string): Promise<(readonly Change[])[]> {
    this.stream.write(lines + END);
    const answers = this.turn.then(() => this.answers(headerEnd));
    this.turn = answers.catch(() => undefined);
    return answers;
  }

  /** Each answer is a header, then `:modes ids status`, NUL, path, NUL for each change. */
  private async answers(headerEnd: string): Promise<(readonly Change[])[]> {
    const answers: (readonly Change[])[] = [];
    let changes: Change[] | undefined;
    for (; ; this.held = Buffer.concat([this.held, await this.stream.answer()])) {
      const { held } = this;
      // A character a byte, so that offsets serve for both.
      const text = held.toString('latin1');
      let at = 0;
      while (at < text.length && !text.startsWith(END, at)) {
        const isChange = text.charCodeAt(at) === COLON;
        const first = text.indexOf(isChange ? '\0' : headerEnd, at);
        const end = isChange && first >= 0 ? text.indexOf('\0', first + 1) : first;
        if (end < 0) break;
        if (isChange) {
          answers[answers.length - 1] = changes ??= [];
          changes.push(changeOf(text.slice(at, first), held.toString('utf8', first + 1, end)));
        } else {
          answers.push(UNCHANGED);
          changes = undefined;
        }
        at = end + 1;
      }
      const complete = text.startsWith(END, at);
      this.held = held.subarray(complete ? at + END.length : at);
      if (complete) return answers;
    }
  }

  stop(): void {
    this.stream.stop();
  }
}
