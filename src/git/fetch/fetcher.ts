import { Failure } from '../../errors/failure';
import { plural } from '../../version/explanation';
import { knownGap } from './gaps';
import type { FetchPolicy } from './policy';
import { HEADS, type NamedRef, TAGS } from '../refs';
import { Remote, TransportFailure } from './remote';
import type { Repository } from '../read/repository';

/** Each step is a round trip, so they grow fast. The first covers a version that was set some dozens of commits ago. */
const DEEPENING_STEPS = [64, 256, 1024, 4096, 16384, Infinity, Infinity];

interface FetchedClone {
  readonly repository: Repository;
  /** What has been fetched, in words. */
  readonly fetched: string[];
}

/** Works out what a clone lacks, and fetches that. It changes no local branch, and moves no tag. */
export class Fetcher {
  private steps = 0;

  private constructor(
    private readonly clone: FetchedClone,
    private readonly policy: FetchPolicy,
    private readonly remote: Remote,
  ) {}

  /** Undefined for a repository with no remote, which has nowhere to fetch from. */
  static async of(clone: FetchedClone, policy: FetchPolicy): Promise<Fetcher | undefined> {
    const { repository } = clone;
    const name = await repository.mainRemote();
    return name === undefined
      ? undefined
      : new Fetcher(clone, policy, new Remote(repository.git, repository.gitFolder, name, policy));
  }

  private get repository(): Repository {
    return this.clone.repository;
  }

  private async fetching(what: string, fetch: () => Promise<void>): Promise<void> {
    this.policy.log.info(`Fetching ${what} from ${this.remote.name}.`);
    await fetch().catch((error: unknown) => {
      throw this.explained(error, what);
    });
    this.clone.fetched.push(what);
  }

  private explained(error: unknown, what: string): unknown {
    if (!(error instanceof TransportFailure)) return error;
    return new Failure(`Cannot fetch ${what} from ${this.remote.name}: ${error.message}.\n${this.policy.fullClone}`);
  }

  /** False when even all of the remote's history has not helped. */
  async deepen(revision: string, ref: string | undefined): Promise<boolean> {
    const depth = DEEPENING_STEPS[this.steps++];
    if (depth === undefined) return false;
    const roots = (await this.repository.git.run(['rev-list', '--max-parents=0', revision, '--'])).split('\n');
    const cuts = this.repository.gitFolder.shallowCommits().filter((cut) => roots.includes(cut));
    // With no cut left, another run has fetched it in the meantime.
    if (cuts.length === 0) return true;
    await this.fetching(depth === Infinity ? 'the rest of the history' : `up to ${depth} more commits of history`, () =>
      this.remote.deepen(cuts, depth, ref),
    );
    return true;
  }

  /**
   * The remote's refs. Where it cannot be asked, a clone that shows every sign of being whole is taken at its word:
   * Azure Pipelines, for one, keeps no credentials after a full checkout.
   */
  async remoteRefs(kinds: readonly ('tags' | 'heads')[]): Promise<NamedRef[] | undefined> {
    try {
      return await this.remote.refs(kinds);
    } catch (error) {
      const whole =
        !(await knownGap(this.repository, this.policy, kinds.includes('heads'))) &&
        (await this.repository.localTags()).length > 0;
      if (!whole || this.repository.shallow || !(error instanceof TransportFailure))
        throw this.explained(error, 'the list of tags');
      this.policy.doubt(
        `Cannot ask ${this.remote.name} for its tags (${error.message}), so those in the clone are used. Set 'fetch' to never if the checkout always has them all.`,
      );
      return undefined;
    }
  }

  /** The version is known by now, so a failure here only leaves later steps without the tags. */
  async keepTags(names: readonly string[]): Promise<void> {
    await this.fetching(plural(names.length, 'tag'), () => this.remote.fetchTags(names)).catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      this.policy.log.info(error.message.replace(/\n.*/s, ' The version is not affected.'));
    });
  }

  /** Fetches all history, branches and tags. */
  async everything(ref: string | undefined): Promise<void> {
    const { repository, remote } = this;
    const [theirs, ours, head] = await Promise.all([
      this.remoteRefs(['heads', 'tags']),
      repository.refs(),
      repository.commitId('HEAD'),
    ]);
    const local = new Map(ours.map(({ name, commit }) => [name, commit]));
    const held = (name: string): string | undefined => local.get(name.replace(HEADS, `refs/remotes/${remote.name}/`));
    // The branch being built stays where the checkout put it, though the remote's may have moved on.
    const kept = ({ name }: NamedRef): boolean =>
      name.startsWith(TAGS) ? held(name) !== undefined : name === ref && held(name) === head;
    const missing = (theirs ?? []).filter((one) => held(one.name) !== one.commit && !kept(one));
    if (missing.length > 0) {
      const what = repository.shallow ? 'all history, branches and tags' : `${missing.length} of the branches and tags`;
      await this.fetching(what, () =>
        remote.fetchAll(
          (theirs ?? []).filter(kept).map(({ name }) => name),
          repository.shallow,
        ),
      );
    }
    const cuts = repository.gitFolder.shallowCommits();
    if (cuts.length > 0) await this.fetching('the rest of the history', () => remote.deepen(cuts, Infinity, ref));
  }

  /** Fetches, in one batch, the trees of these commits that a partial clone lacks. */
  async trees(commits: readonly string[]): Promise<void> {
    const listing = await this.listObjects(['--missing=print', '--filter=blob:none', '--quiet'], commits);
    await this.objects(
      listing.flatMap((line) => (line.startsWith('?') ? [line.slice(1)] : [])),
      'tree',
    );
  }

  /** Fetches, in one batch, those of these blobs that a partial clone lacks. */
  async blobs(ids: readonly string[]): Promise<void> {
    const present = new Set(
      await this.listObjects(['--missing=allow-any', '--ignore-missing', '--no-object-names'], ids),
    );
    await this.objects(
      ids.filter((id) => !present.has(id)),
      'file',
    );
  }

  private async listObjects(flags: readonly string[], ids: readonly string[]): Promise<string[]> {
    const input = ids.map((id) => `${id}\n`).join('');
    return (
      await this.repository.git.run(['rev-list', '--objects', '--no-walk', ...flags, '--stdin'], { input })
    ).split('\n');
  }

  private async objects(ids: readonly string[], noun: string): Promise<void> {
    if (ids.length === 0) return;
    if (this.policy.allows === 'nothing') {
      throw new Failure(
        `This partial clone lacks ${plural(ids.length, noun)} that the version needs, and 'fetch' is never. Set it to auto, or clone with no filter.`,
      );
    }
    await this.fetching(plural(ids.length, noun), () => this.remote.fetchObjects(ids));
  }
}
