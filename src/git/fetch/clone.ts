import { Failure } from '../../errors/failure';
import { once } from '../../memo/cache';
import type { Git } from '../command';
import type { MissingObjects } from '../read/diff/partial-clone';
import { Repository } from '../read/repository';
import type { ShallowBoundary } from '../read/shallow-boundary';
import type { NamedRef } from '../refs';
import type { Fetcher } from './fetcher';
import { knownGap } from './gaps';
import type { FetchPolicy } from './policy';

// So that one import gives all that opens a clone, as one chunk of the bundle.
export { Git } from '../command';

/**
 * The one place that decides whether a clone holds all that a version depends on. What it lacks is fetched, or else the
 * run fails with the fix.
 */
export class Clone implements MissingObjects {
  /** What has been fetched, in words. */
  readonly fetched: string[] = [];
  private opened?: Repository;
  private partial?: boolean;
  private readonly keptTags = new Set<string>();

  /** `ref` is the ref being built, for a server that serves nothing by id. */
  constructor(
    readonly git: Git,
    readonly policy: FetchPolicy,
    readonly ref?: string,
  ) {}

  /** The clone as it is now. Ask again after anything that may have fetched history. */
  get repository(): Repository {
    return (this.opened ??= new Repository(this.git));
  }

  get isPartial(): boolean {
    return (this.partial ??= this.repository.gitFolder.isPartial());
  }

  /** Makes sure that the clone has all of history, and every branch and tag. */
  readonly requireEverything = once(async (): Promise<void> => {
    const before = this.fetched.length;
    await (await this.fetcher())?.everything(this.ref);
    // What has been read ahead is outdated, also where another run has done the fetching.
    if (this.fetched.length > before || this.repository.wasShallow) this.close();
    // A clone whose depth happens to reach the first commit is marked as shallow there.
    const { objects, gitFolder } = this.repository;
    if ((await objects.commits(gitFolder.shallowCommits())).some(({ parents }) => parents.length > 0))
      throw this.cannotFetch('The clone is shallow, and the version rests on all of its history.');
    await this.refuseGap(true);
  });

  /** For an answer that depends on every object, and is good enough without them. */
  async unshallowIfAllowed(): Promise<void> {
    if (this.repository.shallow && (await this.fetcher())) await this.requireEverything();
  }

  /** Fetches more of the ancestors of `revision`, after a walk has reached the shallow boundary. */
  async deepen(revision: string, boundary: ShallowBoundary): Promise<void> {
    const fetcher = await this.fetcher();
    if (!fetcher) throw this.cannotFetch(boundary.message);
    if ((await this.repository.findCommit(revision)) === undefined) await this.requireEverything();
    else if (!(await fetcher.deepen(revision, this.ref))) throw this.cannotFetch(boundary.message);
    this.close();
  }

  /** The clone's tags, and the remote's if it may be asked. Listing those costs no objects, so none is fetched. */
  readonly knownTags = once(async (): Promise<NamedRef[]> => {
    const [local, remote] = await Promise.all([
      this.repository.localTags(),
      this.fetcher().then((fetcher) => fetcher?.remoteRefs(['tags'])),
    ]);
    if (!remote) return local;
    return [...new Map([...local, ...remote].map((tag) => [tag.name, tag])).values()].sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
  });

  /** The tags that a full clone would have, for a version that depends on them. */
  async requireTags(): Promise<NamedRef[]> {
    const tags = await this.knownTags();
    if (tags.length === 0) await this.refuseGap(false);
    return tags;
  }

  /** Fetches tags whose commits are here already, so that later steps of the job find them. */
  async keepTags(names: readonly string[]): Promise<void> {
    if (this.policy.allows !== 'all') return;
    const { keptTags } = this;
    if (keptTags.size === 0) for (const { name } of await this.repository.localTags()) keptTags.add(name);
    const missing = names.filter((name) => !keptTags.has(name));
    for (const name of missing) keptTags.add(name);
    if (missing.length > 0) await (await this.fetcher())?.keepTags(missing);
  }

  async requireTrees(commits: readonly string[]): Promise<void> {
    if (this.isPartial && commits.length > 0) await (await this.remoteFetcher())?.trees(commits);
  }

  async requireBlobs(ids: readonly string[]): Promise<void> {
    if (this.isPartial && ids.length > 0) await (await this.remoteFetcher())?.blobs(ids);
  }

  /** Ends the git processes and drops what was read. Both start again when they are needed. */
  close(): void {
    this.opened?.close();
    this.opened = undefined;
  }

  /** Fails if the clone is known to lack tags, or branches, and they cannot be fetched. */
  private async refuseGap(ofBranches: boolean): Promise<void> {
    const gap = (await this.fetcher()) ? undefined : await knownGap(this.repository, this.policy, ofBranches);
    if (gap) throw this.cannotFetch(`The clone ${gap}, so the version could be wrong.`);
  }

  private cannotFetch(problem: string): Failure {
    const off =
      this.policy.allows === 'all'
        ? 'What is missing cannot be fetched.'
        : "Fetching is off; set 'fetch' to always to allow it.";
    return new Failure(`${problem} ${off}\n${this.policy.fullClone}`);
  }

  private readonly remoteFetcher = once(async () => (await import('./fetcher')).Fetcher.of(this, this.policy));

  /** Undefined where no history may or can be fetched. */
  private async fetcher(): Promise<Fetcher | undefined> {
    return this.policy.allows === 'all' ? this.remoteFetcher() : undefined;
  }
}
