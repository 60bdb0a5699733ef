export interface BranchName {
  /** Such as `refs/remotes/origin/main`. */
  readonly full: string;
  /** `origin/main` */
  readonly short: string;
  /** `main`: what the config's patterns are tried on. */
  readonly plain: string;
}

export interface Branch {
  readonly name: BranchName;
  readonly tip: number;
}

export const NO_BRANCH: BranchName = { full: '(no branch)', short: '(no branch)', plain: '(no branch)' };

/** Takes a full ref, or the name of a local branch. */
export function branchName(name: string): BranchName {
  const full = /^refs\/(heads|remotes|tags|pull|pull-requests)\//.test(name) ? name : `refs/heads/${name}`;
  const short = full.replace(/^refs\/(heads|remotes|tags)\//, '');
  return { full, short, plain: full.startsWith('refs/remotes/origin/') ? short.slice('origin/'.length) : short };
}

export function isNamed({ full, short, plain }: BranchName, other: string): boolean {
  const wanted = other.toLowerCase();
  return [plain, short, full].some((form) => form.toLowerCase() === wanted);
}

/** `main` for `upstream/main` too, where `plain` drops only `origin/`. */
export function withoutRemote({ full, short }: BranchName): string {
  return /^refs\/remotes\/(?!pull(-requests)?\/)/.test(full) ? short.slice(short.indexOf('/') + 1) : short;
}
