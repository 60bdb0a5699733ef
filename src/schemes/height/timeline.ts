import { decodeText } from '../../files/text';
import type { Change } from '../../git/changes';
import { type Comparing, Differences, NO_PARENT } from '../../git/differences';
import type { History } from '../../git/history';
import type { Repository } from '../../git/repository';
import { MAX_CONFIG_BYTES } from './version-json';

/** The version files of one commit: `fileKey` to blob id. Commits that share them share the object. */
export type VersionFiles = ReadonlyMap<string, string>;

const VERSION_FILE = /(^|\/)version\.(json|txt)$/i;
const NO_PATHS: readonly number[] = [];

/**
 * History as the height needs it: for each commit its version files and the paths that it changes. It is read backwards,
 * once for any number of projects. Commits are numbered as in `history`.
 */
export class Timeline {
  readonly history: History;
  /** Every changed path, folded. `touched` refers to them by position. */
  readonly paths: string[] = [];
  /** For each commit that has been read: the paths in which it differs from any parent, if `everyEdge` is set. */
  readonly touched: (readonly number[] | undefined)[] = [];
  readonly files: (VersionFiles | undefined)[] = [];
  /** How this repository compares paths. */
  readonly fold: (path: string) => string;
  private readonly differences: Differences;
  private readonly pathNumbers = new Map<string, number>();
  private readonly texts = new Map<string, string | undefined>();
  private started?: Promise<string>;
  private reading?: Promise<void>;

  /** Shared by all who ask for the same revision and scope. */
  static of(repository: Repository, revision: string, comparing: Comparing): Timeline {
    const key = JSON.stringify(['timeline', revision, comparing.scope, comparing.everyEdge]);
    return repository.shared(key, () => new Timeline(repository, revision, comparing));
  }

  private constructor(
    private readonly repository: Repository,
    revision: string,
    readonly comparing: Comparing,
  ) {
    this.history = repository.history(revision);
    this.differences = new Differences(repository, this.history, comparing);
    this.fold = repository.layout.ignoresCase() ? (path): string => path.toLowerCase() : (path): string => path;
  }

  /** A file's own name matches in any letter case, whatever the repository says of paths. */
  fileKey(path: string): string {
    const name = path.lastIndexOf('/') + 1;
    return this.fold(path.slice(0, name)) + path.slice(name).toLowerCase();
  }

  /** Undefined for a file that is too large to be a config. */
  textOf(blob: string): string | undefined {
    return this.texts.get(blob);
  }

  /** Reads the version files of the revision, commit 0, and gives its id. */
  head(): Promise<string> {
    return (this.started ??= this.readHead());
  }

  private async readHead(): Promise<string> {
    const listed = (await this.differences.headFiles()).filter(({ path }) => VERSION_FILE.test(path));
    // Of two names that differ in case alone, the one in lower case is set last.
    const blobs = listed.flatMap(({ path, after }): [string, string][] => (after ? [[this.fileKey(path), after]] : []));
    this.files[0] = new Map(blobs);
    await this.readBlobs(blobs.map(([, blob]) => blob));
    return this.history.idOf(0);
  }

  /** The parents, once they and their version files are known. */
  parentsAtHand(commit: number): readonly number[] | undefined {
    return this.touched[commit] && this.history.parentsAtHand(commit);
  }

  async parentsOf(commit: number): Promise<readonly number[]> {
    await this.head();
    const parents = await this.history.parentsOf(commit);
    while (!this.touched[commit])
      await (this.reading ??= this.readOn(commit).finally(() => (this.reading = undefined)));
    return parents;
  }

  private async readOn(wanted: number): Promise<void> {
    const { commits, edges, changes } = await this.differences.next(wanted);
    const { files, touched, history } = this;
    // With a gap in it, an array becomes a slow table.
    while (files.length < history.index.size) files.push(undefined);
    while (touched.length < history.index.size) touched.push(undefined);

    const blobs: string[] = [];
    const paths = new Map<number, number[]>();
    (await changes).forEach((changed, edge) => {
      const commit = edges[2 * edge] ?? 0;
      const parent = edges[2 * edge + 1] ?? 0;
      if (changed.length > 0) {
        const numbers = changed.map(({ path }) => this.numberOf(path));
        paths.set(commit, paths.get(commit)?.concat(numbers) ?? numbers);
      }
      if (parent !== NO_PARENT)
        files[parent] ??= changed.length > 0 ? this.undone(files[commit], changed, blobs) : files[commit];
    });
    if (blobs.length > 0) await this.readBlobs(blobs);
    commits.forEach((commit) => (touched[commit] = paths.get(commit) ?? NO_PATHS));
  }

  /** A parent's version files are its child's, with the child's changes taken back. */
  private undone(
    files: VersionFiles | undefined,
    changes: readonly Change[],
    blobs: string[],
  ): VersionFiles | undefined {
    let earlier: Map<string, string> | undefined;
    for (const { path, before, after } of changes) {
      if (!VERSION_FILE.test(path)) continue;
      earlier ??= new Map(files);
      const key = this.fileKey(path);
      if (before) blobs.push(before);
      if (before) earlier.set(key, before);
      // A rename that changes only the letter case is an addition and a deletion under one key.
      else if (earlier.get(key) === after && !changes.some((other) => other.before && this.fileKey(other.path) === key))
        earlier.delete(key);
    }
    return earlier ?? files;
  }

  private numberOf(path: string): number {
    let number = this.pathNumbers.get(path);
    if (number === undefined) this.pathNumbers.set(path, (number = this.paths.push(this.fold(path)) - 1));
    return number;
  }

  private async readBlobs(blobs: readonly string[]): Promise<void> {
    const wanted = [...new Set(blobs)].filter((blob) => !this.texts.has(blob));
    await this.repository.coverage.needBlobs(wanted);
    const contents = await this.repository.objects.read(wanted, MAX_CONFIG_BYTES);
    wanted.forEach((blob, index) => this.texts.set(blob, contents[index] && decodeText(contents[index]).text));
  }

  stop(): void {
    this.differences.stop();
  }
}
