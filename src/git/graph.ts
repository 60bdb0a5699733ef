import { Failure } from '../errors/failure';
import type { GitStream } from './command';
import type { Repository } from './repository';

const NONE: readonly number[] = [];

/** Every commit of a clone. Commits are numbered from 0, newest first, and a parent's number is above its child's. */
export class CommitGraph {
  readonly size: number;
  private readonly ids: string[] = [];
  private readonly times: number[] = [];
  private readonly parents: (readonly number[])[];
  private readonly numbers = new Map<string, number>();

  /** Each record is `TIME commit ID PARENT…`, then the message on the lines below, held a byte a character. */
  constructor(private readonly records: readonly string[]) {
    this.size = records.length;
    this.parents = new Array<readonly number[]>(this.size).fill(NONE);
    this.ids.length = this.times.length = this.size;
    for (let commit = this.size - 1; commit >= 0; commit--) {
      const record = records[commit] ?? '';
      const start = record.indexOf(' ') + ' commit '.length;
      const end = record.indexOf('\n', start);
      const space = record.indexOf(' ', start);
      const id = record.slice(start, space < 0 || space > end ? end : space);
      this.numbers.set(id, commit);
      this.ids[commit] = id;
      this.times[commit] = parseInt(record);
      const parents = record.slice(start + id.length + 1, end);
      // Most commits have one parent, the next in the list.
      if (parents === this.ids[commit + 1]) this.parents[commit] = [commit + 1];
      else if (parents !== '') this.parents[commit] = parents.split(' ').map((parent) => this.numberOf(parent));
    }
  }

  find(id: string): number | undefined {
    return this.numbers.get(id);
  }

  numberOf(id: string): number {
    const commit = this.numbers.get(id);
    if (commit === undefined)
      throw new Failure(`git did not list the commit ${id}. Run again when no other git command is running.`);
    return commit;
  }

  idOf(commit: number): string {
    return this.ids[commit] ?? '';
  }

  /** The committer's date, in seconds. */
  timeOf(commit: number): number {
    return this.times[commit] ?? 0;
  }

  parentsOf(commit: number): readonly number[] {
    return this.parents[commit] ?? NONE;
  }

  isMerge(commit: number): boolean {
    return this.parentsOf(commit).length > 1;
  }

  messageOf(commit: number): string {
    const record = this.records[commit] ?? '';
    let start = record.indexOf('\n', 1);
    while (record[start] === '\n') start++;
    return fromBytes(record.slice(start));
  }
}

export function fromBytes(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}

/** Hands over each piece of the output that a NUL ends, a byte a character. */
export async function readFields(stream: GitStream, take: (field: string) => void): Promise<void> {
  let unfinished = '';
  for (let chunk = await stream.read(); chunk; chunk = await stream.read()) {
    const fields = chunk.toString('latin1').split('\0');
    fields[0] = unfinished + (fields[0] ?? '');
    unfinished = fields.pop() ?? '';
    fields.forEach(take);
  }
}

/** The commits behind `revision` and behind every branch and tag, read once for each repository. */
export function commitGraph(repository: Repository, revision: string): Promise<CommitGraph> {
  return repository.shared(`graph ${revision}`, async () => {
    const shape = ['--date-order', '--timestamp', '--parents', '--encoding=UTF-8', '--format=%B%x00'];
    const starts = ['--branches', '--remotes', '--tags', `${revision}^{commit}`];
    const records: string[] = [];
    const walk = repository.git.stream(['--no-replace-objects', 'rev-list', ...shape, ...starts, '--']);
    await readFields(walk, (record) => records.push(record));
    return new CommitGraph(records);
  });
}
