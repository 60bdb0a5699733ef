import { realpathSync } from 'node:fs';
import { Failure, quote } from '../errors/failure';
import { existingPath, isInside } from '../files/lookup';
import type { FetchPolicy } from '../git/fetch/policy';
import type { Repository } from '../git/read/repository';
import type { Host } from '../host/host';
import { cached } from '../memo/cache';
import type { Options } from '../options/table';
import type { CiRun } from '../services/ci-run';
import type { Location } from '../msbuild/location';

const DEFAULT_FETCH_SECONDS = 600;
const AT_A_DESK =
  "To complete the clone yourself, run:\n  git fetch --tags --unshallow origin '+refs/heads/*:refs/remotes/origin/*'";

/** The repositories of one run, each opened once, with what the options and the CI service allow. */
export class Clones {
  private readonly opened = new Map<string, Repository>();

  constructor(
    private readonly options: Options,
    private readonly build: CiRun,
    private readonly host: Host,
  ) {}

  async of(location: Pick<Location, 'top' | 'path'>): Promise<Repository> {
    return (await this.opener(location))();
  }

  /** Loads the code that reads git, which a version from the ref alone does without. What it gives fails outside a clone. */
  async opener({ top, path }: Pick<Location, 'top' | 'path'>): Promise<() => Repository> {
    const { Git, Repository } = await import('../git/read/repository');
    const { host, build } = this;
    return () => {
      if (top === undefined) {
        const fix = "Run it in a clone, give a saved result in 'from', or give 'version-prefix'.";
        throw new Failure(`${quote(path)} is in no git repository, and its version comes from git history. ${fix}`);
      }
      const open = (): Repository =>
        new Repository(new Git(top, host.env, this.isWorkspace(top)), this.policy(), build.ref?.text);
      return cached(this.opened, top, open);
    };
  }

  close(): void {
    for (const repository of this.opened.values()) repository.close();
  }

  /** A container job runs as another user than the one who checked out, and git refuses such a folder. */
  private isWorkspace(top: string): boolean {
    const { service } = this.build;
    const named = service?.workspace?.(this.host.env);
    const workspace = named ? existingPath(named) : undefined;
    if (workspace === undefined) return service !== undefined;
    return isInside(top, realpathSync.native(workspace));
  }

  private policy(): FetchPolicy {
    const { options, build, host } = this;
    const mode = options.fetch ?? 'auto';
    const gitHost = build.service?.gitHost?.(host.env);
    const token = options.token ?? (host.env.VERSIONING_TOKEN || gitHost?.token);
    return {
      allows: mode === 'never' ? 'nothing' : mode === 'always' || build.inCi ? 'all' : 'objects',
      inCi: build.inCi,
      timeoutSeconds: options['fetch-timeout'] ?? DEFAULT_FETCH_SECONDS,
      login: gitHost && token ? { ...gitHost, token } : undefined,
      fullClone: build.service?.fullClone ?? AT_A_DESK,
      log: host.log,
    };
  }
}
