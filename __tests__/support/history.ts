import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cleanEnv, scratch } from './scratch';

/** 2026-01-01T00:00:00Z */
export const EPOCH = 1767225600;

const PINNED = { GIT_AUTHOR_DATE: `${EPOCH + 86400} +0000`, GIT_COMMITTER_DATE: `${EPOCH + 86400} +0000` };

/** Runs git with pinned dates, and gives its trimmed output. */
export function git(cwd, ...args) {
  const options = { cwd, env: cleanEnv(PINNED), stdio: 'pipe', maxBuffer: 2 ** 30 } as const;
  return execFileSync('git', args, options).toString().trim();
}

/** Clones over `file://`, which honours `--depth` and `--filter` as a server does. */
export function clone(origin, ...flags) {
  const folder = scratch();
  git(folder, 'clone', '--quiet', ...flags, pathToFileURL(origin).href, '.');
  return folder;
}

/** What `actions/checkout` leaves by default: one commit, no tags but the triggering one, and a full refspec. */
export function ciCheckout(origin, ref = 'refs/heads/main') {
  const folder = scratch();
  git(folder, 'init', '--quiet', `--object-format=${git(origin, 'rev-parse', '--show-object-format')}`);
  git(folder, 'remote', 'add', 'origin', pathToFileURL(origin).href);
  const local = ref.replace('refs/heads/', 'refs/remotes/origin/').replace('refs/pull/', 'refs/remotes/pull/');
  git(folder, 'fetch', '--quiet', '--no-tags', '--depth=1', 'origin', `+${ref}:${local}`);
  if (ref.startsWith('refs/heads/')) git(folder, 'checkout', '--quiet', '-B', ref.slice('refs/heads/'.length), local);
  else git(folder, 'checkout', '--quiet', '--detach', local);
  return folder;
}

const data = (content) => [`data ${Buffer.byteLength(content)}\n`, content, '\n'];
const quoted = (path) => `"${path.replace(/["\\]/g, '\\$&').replace(/\n/g, '\\n')}"`;

/** Describes a history, then writes it as a real repository with one `git fast-import`. Commits are numbered from 1. */
export class HistoryBuilder {
  /** Branch name to commit number. */
  branches = new Map();
  commits = [];
  /** Commit number to id, once written. */
  ids = [];
  private tags = [];
  private refs = [];

  /**
   * Adds a commit to `branch`. `files` maps a path to its content, or to null to delete it; the rest of the tree is the
   * first parent's. `merge` lists further parents, and `parents` replaces them all, as numbers or branch names.
   */
  commit({
    branch = 'main',
    files = {},
    message = undefined,
    merge = [],
    parents = undefined,
    time = undefined,
    zone = '+0000',
  } = {}) {
    const number = this.commits.length + 1;
    const given = parents ?? [...(this.branches.has(branch) ? [branch] : []), ...merge];
    this.commits.push({
      number,
      files,
      parents: given.map((parent) => this.at(parent)),
      message: message ?? `Commit ${number}`,
      time: time ?? EPOCH + number * 60,
      zone,
    });
    this.branches.set(branch, number);
    return number;
  }

  /** Adds `count` commits that each change one file. */
  grow(count, { branch = 'main', file = 'work.txt' } = {}) {
    for (let index = 0; index < count; index++) this.commit({ branch, files: { [file]: `${this.commits.length}\n` } });
    return this;
  }

  at(where) {
    return typeof where === 'number' ? where : this.branches.get(where);
  }

  branch(name, from: string | number = 'main') {
    this.branches.set(name, this.at(from));
    return this;
  }

  tag(name, where: string | number = 'main', { annotated = false } = {}) {
    this.tags.push({ name, number: this.at(where), annotated });
    return this;
  }

  /** Sets any other ref, such as `refs/pull/5/merge`. */
  ref(name, where) {
    this.refs.push([name, this.at(where)]);
    return this;
  }

  /** Writes the repository, checks out `head`, and gives its folder. */
  write({ head = 'main', folder = scratch(), init = [] } = {}) {
    const parts = [];
    for (const { number, files, parents, message, time, zone } of this.commits) {
      parts.push(`reset refs/building\ncommit refs/building\nmark :${number}\n`);
      parts.push(`committer Test <test@example.com> ${time} ${zone}\n`, ...data(message));
      parents.forEach((parent, index) => parts.push(`${index === 0 ? 'from' : 'merge'} :${parent}\n`));
      for (const [path, content] of Object.entries(files)) {
        parts.push(
          ...(content === null ? [`D ${quoted(path)}\n`] : [`M 100644 inline ${quoted(path)}\n`, ...data(content)]),
        );
      }
    }
    for (const [name, number] of this.branches) parts.push(`reset refs/heads/${name}\nfrom :${number}\n`);
    for (const [name, number] of this.refs) parts.push(`reset ${name}\nfrom :${number}\n`);
    for (const { name, number, annotated } of this.tags) {
      const tagger = `tagger Test <test@example.com> ${this.commits[number - 1].time} +0000\n`;
      if (annotated) parts.push(`tag ${name}\nfrom :${number}\n`, tagger, ...data(name));
      else parts.push(`reset refs/tags/${name}\nfrom :${number}\n`);
    }

    git(folder, 'init', '--quiet', '--template=', ...init);
    const marks = join(folder, '.git', 'marks');
    const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
    execFileSync('git', ['fast-import', '--quiet', `--export-marks=${marks}`], { cwd: folder, env: cleanEnv(), input });
    for (const [, number, id] of readFileSync(marks, 'utf8').matchAll(/^:(\d+) (\w+)$/gm)) this.ids[number] = id;
    git(folder, 'update-ref', '-d', 'refs/building');
    git(folder, 'checkout', '--quiet', '--force', typeof head === 'number' ? this.ids[head] : head, '--');
    return folder;
  }
}
