import { decodeText } from '../../files/text';
import { type Change, ChangeFeed, type PathScope, Questions } from '../../git/changes';
import type { History } from '../../git/history';
import type { Repository } from '../../git/repository';
import { MAX_CONFIG_BYTES } from './version-json';

/** The version files of one commit: `fileKey` to blob id. Commits that share them share the object. */
export type VersionFiles = ReadonlyMap<string, string>;

const VERSION_FILE = /(^|\/)version\.(json|txt)$/i;
const NO_PATHS: readonly number[] = [];
const FIRST_WINDOW = 64;
const LONG_WALK = 256;
const LARGEST_WINDOW = 1024;

interface Window {
  readonly commits: readonly number[];
  /** One for each parent of each commit, and one for a commit with none. */
  readonly differences: Promise<(readonly Change[])[]>;
}

/**
 * History as the height needs it: for each commit its version files and the paths that it changes. It is read backwards
 * in growing windows, once for any number of projects. Commits are numbered as in `history`.
 */
export class Timeline {
  readonly history: History;
  /** Every changed path, folded. `touched` refers to them by position. */
  readonly paths: string[] = [];
  /** For each commit that has been read: the paths in which it differs from any parent. */
  readonly touched: (readonly number[] | undefined)[] = [];
  readonly files: (VersionFiles | undefined)[] = [];
  /** How this repository compares paths. */
  readonly fold: (path: string) => string;
  private feed?: ChangeFeed;
  private readonly compare?: (before: string | undefined, after: string) => Change[] | undefined;
  private readonly pathNumbers = new Map<string, number>();
  private readonly texts = new Map<string, string | undefined>();
  private started?: Promise<string>;
  private reading?: Promise<void>;
  private ahead?: Promise<Window>;
  private commitsRequested = 0;
  private windowSize = FIRST_WINDOW;

  /** Shared by all who ask for the same revision and scope. `long` says that the walk will probably be. */
  static of(repository: Repository, revision: string, scope: PathScope, long = false): Timeline {
    return repository.shared(
      `timeline ${revision} ${JSON.stringify(scope)}`,
      () => new Timeline(repository, revision, scope, long),
    );
  }

  private constructor(
    private readonly repository: Repository,
    revision: string,
    readonly scope: PathScope,
    long: boolean,
  ) {
    this.history = repository.history(revision);
    const store = repository.store();
    // What a partial clone lacks is fetched a window at a time, and not a commit at a time.
    const inWindows = repository.coverage.isPartial() || (long && !store?.mayBeSmall());
    this.compare = inWindows ? undefined : store?.comparer(scope);
    if (!this.compare) this.startFeed();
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
    const id = await this.history.head();
    const listed = (await this.headFiles(id)).filter(({ path }) => VERSION_FILE.test(path));
    // Of two names that differ in case alone, the one in lower case is set last.
    const blobs = listed.flatMap(({ path, after }): [string, string][] => (after ? [[this.fileKey(path), after]] : []));
    this.files[0] = new Map(blobs);
    await this.readBlobs(blobs.map(([, blob]) => blob));
    return id;
  }

  private async headFiles(id: string): Promise<readonly Change[]> {
    const { trees } = this.history;
    const stored = this.compare?.(undefined, trees.text(0));
    if (stored) return stored;
    await this.repository.coverage.needTrees([id]);
    const questions = new Questions(1, trees.length);
    questions.addWhole(trees, 0);
    return (await this.startFeed().ask(questions))[0] ?? [];
  }

  private startFeed(): ChangeFeed {
    this.history.startWalk();
    return (this.feed ??= new ChangeFeed(this.repository.git, this.scope));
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

  /** Takes the next commits from the walk, and asks git what they change. */
  private async requestWindow(): Promise<Window> {
    const { history, repository } = this;
    const feed = this.startFeed();
    while (history.order.length < this.commitsRequested + this.windowSize && (await history.more()));
    const listed = history.order.slice(this.commitsRequested, this.commitsRequested + this.windowSize);
    const commits = listed.filter((commit) => !this.touched[commit]);
    this.commitsRequested += listed.length;
    this.windowSize = Math.min(this.windowSize * 2, LARGEST_WINDOW);

    if (repository.coverage.isPartial()) {
      const compared = new Set(commits.flatMap((commit) => [commit, ...(history.parents[commit] ?? [])]));
      await repository.coverage.needTrees(Array.from(compared, (commit) => history.idOf(commit)));
    }
    return { commits, differences: feed.ask(this.questionsOn(commits)) };
  }

  private questionsOn(commits: readonly number[]): Questions {
    const { parents, trees, index } = this.history;
    const count = commits.reduce((sum, commit) => sum + (parents[commit]?.length || 1), 0);
    const questions = new Questions(count, trees.length);
    commits.forEach((commit) => {
      const own = parents[commit] ?? [];
      if (own.length === 0) questions.addWhole(trees, commit);
      for (let next = 0; next < own.length; next++) {
        const parent = own[next] ?? 0;
        // The walk may not come to an old parent for a long time.
        if (trees.has(parent)) questions.add(trees, parent, commit);
        else questions.add(index.ids, commit, parent);
      }
    });
    return questions;
  }

  /** What one commit changes, where that can be told without git. */
  private storedDifferences(commit: number): Change[][] | undefined {
    const { history, compare } = this;
    const parents = history.parents[commit] ?? [];
    if (this.feed || !compare || !parents.every((parent) => history.isAtHand(parent))) return undefined;
    const before = parents.length > 0 ? parents.map((parent) => history.trees.text(parent)) : [undefined];
    const differences = before.map((tree) => compare(tree, history.trees.text(commit)));
    return differences.every((changes) => changes !== undefined) ? differences : undefined;
  }

  /** Reads `wanted`, or else the next window, which may not hold it yet. */
  private async readOn(wanted: number): Promise<void> {
    const stored = this.storedDifferences(wanted);
    if (stored) return this.record([wanted], stored);
    const { commits, differences } = await (this.ahead ?? this.requestWindow());
    // On a long walk git works one window ahead, unless that would mean fetching for it.
    this.ahead =
      commits.length >= LONG_WALK && !this.repository.coverage.isPartial() ? this.requestWindow() : undefined;
    this.ahead?.catch(() => undefined);
    return this.record(commits, await differences);
  }

  private async record(commits: readonly number[], answers: readonly (readonly Change[])[]): Promise<void> {
    const blobs: string[] = [];
    const touched: (readonly number[])[] = [];
    let edge = 0;
    for (const commit of commits) {
      const parents = this.history.parents[commit] ?? [];
      let paths = NO_PATHS;
      for (let index = 0; index < Math.max(parents.length, 1); index++) {
        const changes = answers[edge++] ?? [];
        const parent = parents[index];
        if (changes.length > 0) paths = paths.concat(changes.map(({ path }) => this.numberOf(path)));
        if (parent !== undefined)
          this.files[parent] ??=
            changes.length > 0 ? this.undone(this.files[commit], changes, blobs) : this.files[commit];
      }
      touched.push(paths);
    }
    if (blobs.length > 0) await this.readBlobs(blobs);
    commits.forEach((commit, index) => (this.touched[commit] = touched[index]));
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
    this.feed?.stop();
  }
}
