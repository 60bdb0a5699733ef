import type { Config } from './config/config';
import { parseVersion, type Version } from './version';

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

export function goesBy({ full, short, plain }: BranchName, other: string): boolean {
  const wanted = other.toLowerCase();
  return [plain, short, full].some((form) => form.toLowerCase() === wanted);
}

/** Reads a version that starts with the config's `tag-prefix`. */
export function prefixedVersion(text: string, config: Config): Version | undefined {
  const rest = config.prefixedVersion.match(text)?.groups.get('version');
  return rest === undefined ? undefined : parseVersion(rest, config.root['semantic-version-format'] ?? 'Strict');
}

/** Finds `1.2.0` in `release/1.2.0-lts` or `release-1.2.0-lts`; the `rest` is `lts`. */
export function versionInName({ plain }: BranchName, config: Config): { version: Version; rest: string } | undefined {
  let start = 0;
  for (const part of plain.split(plain.includes('/') ? '/' : '-')) {
    if (part === '') break;
    const match = config.versionInBranch.match(part);
    const text = match?.groups.get('version') ?? '';
    const version = match && prefixedVersion(text, config);
    if (version) return { version, rest: plain.slice(start + text.length).replace(/^-+|-+$/g, '') };
    start += part.length + 1;
  }
  return undefined;
}
