import { Failure, UsageFailure } from '../errors/failure';
import type { Repository } from '../git/read/repository';
import { Writer } from '../git/write/writer';
import type { Host } from '../host/host';
import type { Options } from '../options/table';
import { type Choice, chooseScheme } from '../resolver/choice';
import { withResolver } from '../resolver/resolver';
import type { Location } from '../msbuild/location';
import type { CiRun } from '../services/ci-run';
import type { Resolution } from '../version/resolution';

/** What a release command works on. */
export interface Project {
  readonly options: Options;
  readonly host: Host;
  readonly build: CiRun;
  readonly location: Location;
  readonly choice: Choice;
  /** These two fail with the fix when the target is in no repository. */
  readonly repository: () => Repository;
  readonly writer: () => Writer;
}

export function withProject<T>(options: Options, host: Host, use: (project: Project) => Promise<T>): Promise<T> {
  if (options.from !== undefined)
    throw new UsageFailure("This command works on the repository, and not on a saved result. Remove 'from'.");
  return withResolver(options, host, { detailed: false }, async (resolver) => {
    const location = resolver.location();
    const repository = await resolver.clones.opener(location);
    const choice = await chooseScheme(options, location, resolver.clones);
    const writer = (): Writer => new Writer(repository().git, host.env);
    return use({ options, host, build: resolver.build, location, choice, repository, writer });
  });
}

/** The version as things stand now, with some options changed. */
export function resolveProject({ options, host }: Project, changes: Options = {}): Promise<Resolution> {
  return withResolver({ ...options, ...changes }, host, {}, (resolver) => resolver.resolve());
}

/** For a command that edits the work tree, to which no other commit is of any use. */
export function refuseCommitOption({ options }: Project): void {
  if (options.commit !== undefined)
    throw new UsageFailure("This command works on what is checked out. Remove 'commit', and switch to that branch.");
}

/** For a command that needs one version.json, where the projects below the path each have their own. */
export function refuseManyConfigs({ choice }: Project): void {
  if (choice.projects)
    throw new Failure("The version.json files are in the projects below this folder. Name one project in 'path'.");
}
