import { Failure, quote } from '../errors/failure';
import { shortId } from '../version/explanation';
import type { Git } from './command';
import type { Completion } from './completion';
import type { FetchPolicy } from './fetch-policy';
import { History, HistoryCut } from './history';
import { Layout } from './layout';
import { ObjectReader } from './objects';
import { type NamedRef, parseRefs, TAGS } from './refs';
import { Store } from './store/store';

interface Stoppable {
  stop(): void;
}

/** One clone. It remembers what it has read, so that any number of projects cost one pass over history. */
export class Repository {
  readonly root: string;
  readonly layout: Layout;
  readonly objects: ObjectReader;
  /** What has been fetched, in words. */
  readonly fetched: string[] = [];
  /** Another process may change the depth of such a clone during a walk, so no end of its history is taken on trust. */
  private readonly wasShallow: boolean;
  private partial?: boolean;
  private readonly lasting = new Map<string, unknown>();
  private readonly untilFetch = new Map<string, unknown>();

  /** `ref` is the ref being built, for a server that serves nothing by id. */
  constructor(
    readonly git: Git,
    private readonly policy: FetchPolicy,
    private readonly ref?: string,
  ) {
    this.root = git.root;
    this.layout = new Layout(git.root);
    this.objects = new ObjectReader(git, () => this.store());
    this.wasShallow = this.shallow;
  }

  get shallow(): boolean {
    return this.layout.cuts().length > 0;
  }

  /** Makes something once, until a fetch changes the history. If it has a `stop` method, that is called at the end. */
  shared<Value>(key: string, make: () => Value, cache = this.untilFetch): Value {
    if (!cache.has(key)) {
      const value = make();
      // It may be started ahead of need, and never awaited.
      if (value instanceof Promise) value.catch(() => undefined);
      cache.set(key, value);
    }
    return cache.get(key) as Value;
  }

  store(): Store | undefined {
    return this.shared('store', () => Store.open(this.git, this.layout));
  }

  commitId(revision: string): Promise<string> {
    return this.shared(`commit ${revision}`, async () => {
      const id = await this.findCommit(revision);
      if (id !== undefined) return id;
      if (revision === 'HEAD')
        throw new Failure("The repository has no commit yet. Make one, or give 'version-prefix'.");
      const problem = `'commit' is ${quote(revision)}, which is no commit in this clone.`;
      throw this.shallow
        ? new HistoryCut(`${problem} The clone is shallow.`)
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
    if (this.shallow && (await this.fetcher())) await this.complete();
    const ask = async (): Promise<number> =>
      (await this.git.run(['rev-parse', `--short=${minimum}`, commit])).trim().length;
    return this.shared(`length ${minimum} ${commit}`, ask);
  }

  /** Those of the paths, in any letter case, that are tracked but left out of the work tree. */
  async hiddenBySparseCheckout(paths: readonly string[]): Promise<string[]> {
    if (!this.layout.maybeSparse()) return [];
    const listing = await this.git.run([
      'ls-files',
      '-t',
      '-z',
      '--',
      ...paths.map((path) => `:(icase,literal)${path}`),
    ]);
    return listing.split('\0').flatMap((entry) => (entry.startsWith('S ') ? [entry.slice(2)] : []));
  }

  /** The branch that HEAD is on. */
  headRef(): Promise<string | undefined> {
    return this.shared('head ref', async () => {
      const known = this.layout.headRef();
      if (known !== undefined) return known ?? undefined;
      return (await this.git.run(['symbolic-ref', '--quiet', 'HEAD'], { benign: 1 })).trim() || undefined;
    });
  }

  /** `replaced` honours `git replace`, as tools that run git do and tools that read its files do not. */
  history(revision: string, replaced = false): History {
    return this.shared(`history ${replaced} ${revision}`, () => {
      const store = this.store();
      const start = replaced && store?.refs('refs/replace/')?.length !== 0 ? undefined : store?.commitId(revision);
      const replacing = replaced ? [] : ['--no-replace-objects'];
      return new History({
        stored: store && start !== undefined ? { store, start } : undefined,
        walk: (flags) => this.git.stream([...replacing, 'rev-list', ...flags, `${start ?? revision}^{commit}`, '--']),
        checkStart: () => this.commitId(revision),
        checkRoot: async (id) => {
          if (!(this.wasShallow || this.shallow) || (await this.objects.commit(id)).parents.length === 0) return;
          throw new HistoryCut(
            `The clone is shallow: its history ends at ${shortId(id)}, and the version rests on commits behind that.`,
          );
        },
      });
    });
  }

  /** The remotes. Section and key names are in lower case. */
  config(): Promise<ReadonlyMap<string, string[]>> {
    const read = async (): Promise<Map<string, string[]>> => {
      if (!this.layout.mayHaveRemotes()) return new Map();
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
    return this.shared('config', read, this.lasting);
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

  /** The tags that a full clone would have. Listing the remote's costs no objects, so none is fetched for this. */
  tags(): Promise<NamedRef[]> {
    const read = async (): Promise<NamedRef[]> => {
      const [local, remote] = await Promise.all([
        this.localTags(),
        this.fetcher().then((fetcher) => fetcher?.remoteRefs(['tags'])),
      ]);
      if (!remote) return local;
      return [...new Map([...local, ...remote].map((tag) => [tag.name, tag])).values()].sort((a, b) =>
        a.name < b.name ? -1 : 1,
      );
    };
    return this.shared('tags', read, this.lasting);
  }

  /** Fetches tags whose commits are here already, so that later steps of the job find them. */
  async keepTags(names: readonly string[]): Promise<void> {
    if (this.policy.allows !== 'all') return;
    const local = this.shared('kept tags', () => new Set<string>(), this.lasting);
    if (local.size === 0) for (const { name } of await this.localTags()) local.add(name);
    const missing = names.filter((name) => !local.has(name));
    for (const name of missing) local.add(name);
    if (missing.length > 0) await (await this.fetcher())?.keepTags(missing);
  }

  /** What the clone's own config says that it leaves out. */
  async gap(ofBranches: boolean): Promise<string | undefined> {
    const config = [...(await this.config())];
    const values = (suffix: string): string[] => config.flatMap(([key, all]) => (key.endsWith(suffix) ? all : []));
    if (config.length > 0 && (await this.localTags()).length === 0) {
      if (values('.tagopt').includes('--no-tags')) return 'was made without tags';
      // `git clone` brings the tags and records the remote's HEAD. CI services run `git fetch --no-tags`, which does neither.
      const cloned = (await this.refs()).some(({ name }) => /^refs\/remotes\/.+\/HEAD$/.test(name));
      if (this.policy.inCi && !cloned) return 'has no tags, and may have been fetched without them';
    }
    const refspecs = values('.fetch');
    return ofBranches && refspecs.length > 0 && !refspecs.some((refspec) => refspec.includes('*'))
      ? 'holds a single branch'
      : undefined;
  }

  /** Fails if the clone is known to lack tags, or branches, and they cannot be fetched. */
  async checkWhole(ofBranches: boolean): Promise<void> {
    const gap = (await this.fetcher()) ? undefined : await this.gap(ofBranches);
    if (gap) throw this.cannotFetch(`The clone ${gap}, so the version could be wrong.`);
  }

  /** For a scheme whose answer rests on all of history and on every branch and tag: fetches what is missing, or fails. */
  complete(): Promise<void> {
    const complete = async (): Promise<void> => {
      const before = this.fetched.length;
      await (await this.fetcher())?.everything(this.ref);
      if (this.fetched.length > before) this.close();
      // A clone whose depth happens to reach the first commit is marked as cut there.
      const cuts = await this.objects.commits(this.layout.cuts());
      if (cuts.some(({ parents }) => parents.length > 0))
        throw this.cannotFetch('The clone is shallow, and the version rests on all of its history.');
      await this.checkWhole(true);
    };
    return this.shared('complete', complete, this.lasting);
  }

  /** Fetches more of the history behind `revision`, or fails with the fix. */
  async deepen(revision: string, cut: HistoryCut): Promise<void> {
    const fetcher = await this.fetcher();
    if (!fetcher) throw this.cannotFetch(cut.message);
    if ((await this.findCommit(revision)) === undefined) await this.complete();
    else if (!(await fetcher.deepen(revision, this.ref))) throw this.cannotFetch(cut.message);
    this.close();
  }

  /** Makes sure that a partial clone has the trees of these commits. */
  async needTrees(commits: readonly string[]): Promise<void> {
    if (this.isPartial() && commits.length > 0) await (await this.completion())?.trees(commits);
  }

  /** Makes sure that a partial clone has these blobs. */
  async needBlobs(ids: readonly string[]): Promise<void> {
    if (this.isPartial() && ids.length > 0) await (await this.completion())?.blobs(ids);
  }

  isPartial(): boolean {
    return (this.partial ??= this.layout.isPartial());
  }

  private cannotFetch(problem: string): Failure {
    const off =
      this.policy.allows === 'all'
        ? 'What is missing cannot be fetched.'
        : "Fetching is off; set 'fetch' to always to allow it.";
    return new Failure(`${problem} ${off}\n${this.policy.fullClone}`);
  }

  private completion(): Promise<Completion | undefined> {
    return this.shared(
      'completion',
      async () => (await import('./completion')).Completion.of(this, this.policy),
      this.lasting,
    );
  }

  private async fetcher(): Promise<Completion | undefined> {
    return this.policy.allows === 'all' ? this.completion() : undefined;
  }

  /** Ends the git processes and forgets the history. Both start again when they are needed. */
  close(): void {
    for (const value of this.untilFetch.values()) (value as Partial<Stoppable> | undefined)?.stop?.();
    this.untilFetch.clear();
    this.objects.stop();
  }
}
