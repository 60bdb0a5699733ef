export interface NamedRef {
  /** In full, such as `refs/tags/v1.0.0`. */
  readonly name: string;
  /** What it leads to, through any annotated tags. */
  readonly commit: string;
}

/** Reads the output of `git show-ref -d` or `git ls-remote`, where a line that ends in `^{}` peels the one before. */
export function parseRefs(listing: string): NamedRef[] {
  const commits = new Map<string, string>();
  for (const [, commit = '', name = ''] of listing.matchAll(/^([0-9a-f]+)[ \t](refs\/[^\n^]+)/gm))
    commits.set(name, commit);
  return Array.from(commits, ([name, commit]) => ({ name, commit }));
}

export const TAGS = 'refs/tags/';
export const HEADS = 'refs/heads/';
