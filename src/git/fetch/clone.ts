import { Failure } from '../../errors/failure';
import type { Fetcher } from './fetcher';
import type { FetchPolicy } from './policy';
import type { ShallowBoundary } from '../read/shallow-boundary';
import type { NamedRef } from '../refs';
import type { Repository } from '../read/repository';

/** Whether a clone holds all that an answer rests on. What it lacks is fetched, or else the run fails with the fix. */
export class Clone {
  /** What has been fetched, in words. */
  readonly fetched: string[] = [];
  private partial?: boolean;

  /** `ref` is the ref being built, for a server that serves nothing by id. */
  constructor(
    private readonly repository: Repository,
    private readonly policy: FetchPolicy,
    private readonly ref?: string,
  ) {}

  /** For an answer that rests on every object, and is good enough without them. */
  async completeIfAllowed(): Promise<void> {
    if (this.repository.shallow && (await this.fetcher())) await this.complete();
  }

  /** The tags that a full clone would have. CommitList the remote's costs no objects, so none is fetched for this. */
  tags(): Promise<NamedRef[]> {
    const read = async (): Promise<NamedRef[]> => {
      const [local, remote] = await Promise.all([
        this.repository.localTags(),
        this.fetcher().then((fetcher) => fetcher?.remoteRefs(['tags'])),
      ]);
      if (!remote) return local;
      return [...new Map([...local, ...remote].map((tag) => [tag.name, tag])).values()].sort((a, b) =>
        a.name < b.name ? -1 : 1,
      );
    };
    return this.repository.lasting('tags', read);
  }

  /** Fetches tags whose commits are here already, so that later steps of the job find them. */
  async keepTags(names: readonly string[]): Promise<void> {
    if (this.policy.allows !== 'all') return;
    const local = this.repository.lasting('kept tags', () => new Set<string>());
    if (local.size === 0) for (const { name } of await this.repository.localTags()) local.add(name);
    const missing = names.filter((name) => !local.has(name));
    for (const name of missing) local.add(name);
    if (missing.length > 0) await (await this.fetcher())?.keepTags(missing);
  }

  /** What the clone's own config says that it leaves out. */
  async gap(ofBranches: boolean): Promise<string | undefined> {
    const config = [...(await this.repository.config())];
    const values = (suffix: string): string[] => config.flatMap(([key, all]) => (key.endsWith(suffix) ? all : []));
    if (config.length > 0 && (await this.repository.localTags()).length === 0) {
      if (values('.tagopt').includes('--no-tags')) return 'was made without tags';
      if (this.policy.inCi && !(await this.wasCloned())) return 'has no tags, and may have been fetched without them';
    }
    const refspecs = values('.fetch');
    return ofBranches && refspecs.length > 0 && !refspecs.some((refspec) => refspec.includes('*'))
      ? 'holds a single branch'
      : undefined;
  }

  /** `git clone` brings the tags and records the remote's HEAD. CI services run `git fetch --no-tags` in its place. */
  private async wasCloned(): Promise<boolean> {
    const head = (await this.repository.refs()).find(({ name }) => /^refs\/remotes\/.+\/HEAD$/.test(name));
    if (!head) return false;
    // Since git 2.48 a fetch records it too, and says so in the ref's log.
    const walk = ['rev-list', '--walk-reflogs', '--grep-reflog=^fetch', '--basic-regexp', '--count', head.name, '--'];
    return (await this.repository.git.run(walk)).trim() === '0';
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
      // What has been read ahead is outdated, also where another run has done the fetching.
      if (this.fetched.length > before || this.repository.wasShallow) this.repository.close();
      // A clone whose depth happens to reach the first commit is marked as cut there.
      const cuts = await this.repository.objects.commits(this.repository.gitFolder.shallowCommits());
      if (cuts.some(({ parents }) => parents.length > 0))
        throw this.cannotFetch('The clone is shallow, and the version rests on all of its history.');
      await this.checkWhole(true);
    };
    return this.repository.lasting('complete', complete);
  }

  /** Fetches more of the history behind `revision`, or fails with the fix. */
  async deepen(revision: string, cut: ShallowBoundary): Promise<void> {
    const fetcher = await this.fetcher();
    if (!fetcher) throw this.cannotFetch(cut.message);
    if ((await this.repository.findCommit(revision)) === undefined) await this.complete();
    else if (!(await fetcher.deepen(revision, this.ref))) throw this.cannotFetch(cut.message);
    this.repository.close();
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
    return (this.partial ??= this.repository.gitFolder.isPartial());
  }

  private cannotFetch(problem: string): Failure {
    const off =
      this.policy.allows === 'all'
        ? 'What is missing cannot be fetched.'
        : "Fetching is off; set 'fetch' to always to allow it.";
    return new Failure(`${problem} ${off}\n${this.policy.fullClone}`);
  }

  private completion(): Promise<Fetcher | undefined> {
    return this.repository.lasting('completion', async () =>
      (await import('./fetcher')).Fetcher.of(this.repository, this.policy),
    );
  }

  /** Undefined where no history may or can be fetched. */
  private async fetcher(): Promise<Fetcher | undefined> {
    return this.policy.allows === 'all' ? this.completion() : undefined;
  }
}
