import type { SchemeContext } from './scheme';

export interface BuiltCommit {
  /** Empty where neither git nor the CI service can tell. */
  readonly commit: string;
  /** The tag that started the run, if it is on that commit. */
  readonly tag: string | undefined;
  /** True when a tag started the run, and another commit is checked out. */
  readonly tagIsElsewhere: boolean;
}

/** The commit, for a scheme that needs no repository. git is asked only where the answer is shown or decides a release. */
export async function builtCommit({
  run,
  options,
  location,
  detailed,
  revision,
  repository,
  trustsRef,
}: SchemeContext): Promise<BuiltCommit> {
  const tag = run.ref?.kind === 'tag' ? run.ref.name : undefined;
  let checkedOut: string | undefined;
  if (options.commit !== undefined) checkedOut = await (await repository()).commitId(revision);
  else if (location.top !== undefined && (detailed || (tag !== undefined && run.refCommit)))
    checkedOut = await (await repository()).commitId(revision).catch(() => undefined);
  const tagIsElsewhere = tag !== undefined && checkedOut !== undefined && !(await trustsRef(checkedOut));
  return { commit: checkedOut ?? run.refCommit ?? '', tag: tagIsElsewhere ? undefined : tag, tagIsElsewhere };
}

/** As the SDK writes the informational version. */
export function withCommit(version: string, commit: string): string {
  return commit ? `${version}${version.includes('+') ? '.' : '+'}${commit}` : version;
}
