import { Failure, quote } from '../../errors/failure';
import { cached } from '../../memo/cache';
import { shortId } from '../../version/explanation';
import { pathspecsOf } from './diff/file-change';
import type { Git } from '../command';
import { Clone } from '../fetch/clone';
import type { FetchPolicy } from '../fetch/policy';
import { CommitWalk, type WalkSource, type OtherWalk } from './commit-walk';
import { ShallowBoundary } from './shallow-boundary';
import { GitFolder } from './git-folder';
import { ObjectReader } from './objects';
import { type NamedRef, parseRefs, TAGS } from '../refs';
import { Store } from './store/store';

// So that one import gives all that opens a clone, as one chunk of the bundle.
export { Git } from '../command';

interface Stoppable {
  stop(): void;
}

/** What is started ahead of need may never be awaited. */
function heeded<Value>(value: Value): Value {
  if (value instanceof Promise) value.catch(() => undefined);
  return value;
}

/** One clone. It remembers what it has read, so that any number of projects cost one pass over history. */
export class Repository {
  readonly root: string;
  readonly gitFolder: GitFolder;
  readonly objects: ObjectReader;
  readonly coverage: Clone;
  /** Another process may change the depth of such a clone during a walk, so no end of its history is taken on trust. */
  readonly wasShallow: boolean;
  private readonly forGood = new Map<string, unknown>();
  private readonly untilFetch = new Map<string, unknown>();

  constructor(
    readonly git: Git,
    policy: FetchPolicy,
    ref?: string,
  ) {
    this.root = git.root;
    this.gitFolder = new GitFolder(git.root);
    this.objects = new ObjectReader(git, () => this.store());
    this.coverage = new Clone(this, policy, ref);
    this.wasShallow = this.shallow;
  }

  get shallow(): boolean {
    return this.gitFolder.shallowCommits().length > 0;
  }

  /** Makes something once, until a fetch changes the history. If it has a `stop` method, that is called at the end. */
  shared<Value>(key: string, make: () => Value): Value {
    return cached(this.untilFetch, key, () => heeded(make())) as Value;
  }

  /** Makes something once, whatever is fetched later. */
  lasting<Value>(key: string, make: () => Value): Value {
    return cached(this.forGood, key, () => heeded(make())) as Value;
  }

  store(): Store | undefined {
    return this.shared('store', () => Store.open(this.git, this.gitFolder));
  }

  commitId(revision: string): Promise<string> {
    return this.shared(`commit ${revision}`, async () => {
      const id = await this.findCommit(revision);
      if (id !== undefined) return id;
      if (revision === 'HEAD')
        throw new Failure("The repository has no commit yet. Make one, or give 'version-prefix'.");
      const problem = `'commit' is ${quote(revision)}, which is no commit in this clone.`;
      throw this.shallow
        ? new ShallowBoundary(`${problem} The clone is shallow.`)
        : new Failure(`${problem} Give a commit id, a branch or a tag.`);
    });
  }

  async findCommit(revision: string): Promise<string | undefined> {
    return (
      this.store()?.commitId(revision) ??
      ((await this.git.run(['rev-parse', '--verify', '--quiet', `${revision}^{commit}`], { benign: 1 })).trim() ||
        undefined)
    );
  }

  /** The fewest digits, from `minimum` up, that name this commit alone. That rests on every object, so all are fetched. */
  async uniqueLength(commit: string, minimum: number): Promise<number> {
    await this.coverage.completeIfAllowed();
    const ask = async (): Promise<number> =>
      (await this.git.run(['rev-parse', `--short=${minimum}`, commit])).trim().length;
    return this.shared(`length ${minimum} ${commit}`, ask);
  }

  /** Those of the paths, in any letter case, that are tracked but left out of the work tree. */
  async hiddenBySparseCheckout(paths: readonly string[]): Promise<string[]> {
    if (!this.gitFolder.maybeSparse()) return [];
    const listing = await this.git.run(['ls-files', '-t', '-z', '--', ...pathspecsOf(paths)]);
    return listing.split('\0').flatMap((entry) => (entry.startsWith('S ') ? [entry.slice(2)] : []));
  }

  /** The branch that HEAD is on. */
  headRef(): Promise<string | undefined> {
    return this.shared('head ref', async () => {
      const known = this.gitFolder.headRef();
      if (known !== undefined) return known ?? undefined;
      return (await this.git.run(['symbolic-ref', '--quiet', 'HEAD'], { benign: 1 })).trim() || undefined;
    });
  }

  /** The history behind a revision as `git replace` has changed it, which is what tools that run git see. */
  replacedHistory(revision: string): CommitWalk {
    return this.shared(`history ${revision}`, () => new CommitWalk(this.historySource(revision, true)));
  }

  /** The history as it is stored, which is what tools that read git's files see. Each call starts anew. */
  history(revision: string, otherWalk?: OtherWalk): CommitWalk {
    return new CommitWalk(this.historySource(revision, false), otherWalk);
  }

  private historySource(revision: string, replaced: boolean): WalkSource {
    const store = this.store();
    const start = replaced && store?.refs('refs/replace/')?.length !== 0 ? undefined : store?.commitId(revision);
    const replacing = replaced ? [] : ['--no-replace-objects'];
    return {
      stored: store && start !== undefined ? { store, start } : undefined,
      walk: (command, pathspecs = []) =>
        this.git.stream([...replacing, ...command, `${start ?? revision}^{commit}`, '--', ...pathspecs]),
      checkStart: () => this.commitId(revision),
      checkRoot: async (id) => {
        if (!(this.wasShallow || this.shallow) || (await this.objects.commit(id)).parents.length === 0) return;
        throw new ShallowBoundary(
          `The clone is shallow: its history ends at ${shortId(id)}, and the version rests on commits behind that.`,
        );
      },
    };
  }

  /** The remotes. Section and key names are in lower case. */
  config(): Promise<ReadonlyMap<string, string[]>> {
    const read = async (): Promise<Map<string, string[]>> => {
      if (!this.gitFolder.mayHaveRemotes()) return new Map();
      const listing = await this.git.run(['config', '-z', '--get-regexp', '^remote\\..*\\.(url|tagopt|fetch)$'], {
        benign: 1,
      });
      const config = new Map<string, string[]>();
      for (const [key = '', value = 'true'] of listing
        .split('\0')
        .filter(Boolean)
        .map((entry) => entry.split('\n'))) {
        config.set(key, [...(config.get(key) ?? []), value]);
      }
      return config;
    };
    return this.lasting('config', read);
  }

  async remoteNames(): Promise<string[]> {
    return [...(await this.config()).keys()].flatMap((key) => /^remote\.(.+)\.url$/s.exec(key)?.[1] ?? []);
  }

  /** The remote to fetch from: `origin`, else the first. */
  async mainRemote(): Promise<string | undefined> {
    const names = await this.remoteNames();
    return names.includes('origin') ? 'origin' : names[0];
  }

  /** Every ref in the clone. */
  refs(): Promise<NamedRef[]> {
    return this.shared('refs', () => this.listRefs('refs/', []));
  }

  private async listRefs(prefix: string, flags: readonly string[]): Promise<NamedRef[]> {
    return this.store()?.refs(prefix) ?? parseRefs(await this.git.run(['show-ref', ...flags, '-d'], { benign: 1 }));
  }

  localTags(): Promise<NamedRef[]> {
    return this.shared('local tags', () => this.listRefs(TAGS, ['--tags']));
  }

  /** Ends the git processes and forgets the history. Both start again when they are needed. */
  close(): void {
    for (const value of this.untilFetch.values()) (value as Partial<Stoppable> | undefined)?.stop?.();
    this.untilFetch.clear();
    this.objects.stop();
  }
}
