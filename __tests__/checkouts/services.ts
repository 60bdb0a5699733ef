// The git commands with which each service checks out. A folder that holds a clone is reused, as on a self-hosted agent.
import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { git } from '../support/history';
import { scratch } from '../support/scratch';

const ALL_REFS = ['+refs/heads/*:refs/remotes/origin/*', '+refs/tags/*:refs/tags/*'];
const shortName = (ref) => ref.replace(/^refs\/(heads|tags)\//, '');
const isBranch = (ref) => ref.startsWith('refs/heads/');
const localName = (ref) =>
  ref.replace('refs/heads/', 'refs/remotes/origin/').replace('refs/pull/', 'refs/remotes/pull/');
const refsIn = (folder, ...prefixes) =>
  git(folder, 'for-each-ref', '--format=%(refname)', ...prefixes)
    .split('\n')
    .filter(Boolean);

/** False when the clone was there already. */
function initialize(folder, origin, ...flags) {
  if (existsSync(join(folder, flags.includes('--bare') ? 'HEAD' : '.git'))) return false;
  git(folder, 'init', '--quiet', '--template=', ...flags);
  git(folder, 'remote', 'add', 'origin', pathToFileURL(origin).href);
  return true;
}

/** Each service removes a ref whose name is in the way of the one that it is about to write, or starts afresh. */
function makeRoom(folder, ...names) {
  for (const ref of refsIn(folder))
    if (names.some((name) => ref.startsWith(`${name}/`) || name.startsWith(`${ref}/`)))
      git(folder, 'update-ref', '-d', ref);
}

const fetch = (folder, ...args) => git(folder, 'fetch', '--quiet', '--no-recurse-submodules', ...args);
const switchTo = (folder, ...args) => git(folder, 'checkout', '--quiet', '--force', ...args);

/** actions/checkout: src/git-source-provider.ts, git-directory-helper.ts and ref-helper.ts. */
export function github(folder, origin, { ref, commit }, { full = false } = {}) {
  if (!initialize(folder, origin)) {
    git(folder, 'checkout', '--quiet', '--detach');
    for (const branch of refsIn(folder, 'refs/heads')) git(folder, 'update-ref', '-d', branch);
    makeRoom(folder, localName(ref));
  }
  const own = `+${ref.startsWith('refs/tags/') ? ref : commit}:${localName(ref)}`;
  const wanted = full ? [...ALL_REFS, ...(ref.startsWith('refs/pull/') ? [own] : [])] : ['--depth=1', own];
  fetch(folder, '--no-tags', '--prune', 'origin', ...wanted);
  switchTo(folder, ...(isBranch(ref) ? ['-B', shortName(ref)] : []), localName(ref));
  return { GITHUB_ACTIONS: 'true', GITHUB_REF: ref, GITHUB_SHA: commit, GITHUB_RUN_NUMBER: '7' };
}

/** The Azure agent with a depth of 1 and no tags: src/Agent.Plugins/GitSourceProvider.cs. */
export function azure(folder, origin, { ref, commit }) {
  initialize(folder, origin);
  const pullRequest = /^refs\/pull\/(\d+)/.exec(ref)?.[1];
  const flags = ['--force', '--no-tags', '--prune', '--depth=1', 'origin'];
  fetch(folder, ...flags, pullRequest ? `+${ref}:${localName(ref)}` : `+${commit}:refs/remotes/origin/${commit}`);
  fetch(folder, ...flags, `+${commit}`);
  switchTo(folder, commit);
  return {
    ...{ TF_BUILD: 'True', BUILD_SOURCEBRANCH: ref, BUILD_SOURCEVERSION: commit, BUILD_BUILDID: '7' },
    ...(pullRequest && { BUILD_REASON: 'PullRequest', SYSTEM_PULLREQUEST_PULLREQUESTID: pullRequest }),
  };
}

/** GitLab Runner with its strategy `fetch`: shells/abstract.go. It follows tags, and prunes none. */
export function gitlab(folder, origin, { ref, commit }) {
  initialize(folder, origin);
  const pullRequest = /^refs\/pull\/(\d+)/.exec(ref)?.[1];
  makeRoom(folder, localName(ref));
  const named = pullRequest ? [] : [`+${ref}:${localName(ref)}`];
  fetch(folder, '--depth=3', '--prune', 'origin', `+${commit}:refs/pipelines/${commit}`, ...named);
  switchTo(folder, commit);
  const variable = pullRequest ? 'CI_MERGE_REQUEST_IID' : isBranch(ref) ? 'CI_COMMIT_BRANCH' : 'CI_COMMIT_TAG';
  return { GITLAB_CI: 'true', CI_COMMIT_SHA: commit, CI_PIPELINE_IID: '7', [variable]: pullRequest ?? shortName(ref) };
}

const mirrors = new Map();

/**
 * TeamCity's agent with 'Use mirrors': UpdaterWithAlternates.java. It fetches the built ref alone, and not at all if it
 * has the commit. The workspace gets the mirror's refs as its own.
 */
export function teamcity(folder, origin, { ref, commit }, { fetchAllHeads = false } = {}) {
  if (initialize(folder, origin)) mirrors.set(folder, scratch());
  const mirror = mirrors.get(folder);
  initialize(mirror, origin, '--bare');
  const load = (into, nameOf) => {
    makeRoom(into, nameOf(ref));
    if (fetchAllHeads) fetch(into, 'origin', `+refs/heads/*:${nameOf('refs/heads/*')}`);
    const held = git(into, 'for-each-ref', '--format=%(objectname) %(*objectname)', nameOf(ref));
    if (!held.includes(commit)) fetch(into, 'origin', `+${ref}:${nameOf(ref)}`);
  };
  load(mirror, (name) => name);
  git(mirror, 'pack-refs', '--all');
  writeFileSync(join(folder, '.git/objects/info/alternates'), `${join(mirror, 'objects')}\n`);
  copyFileSync(join(mirror, 'packed-refs'), join(folder, '.git/packed-refs'));
  load(folder, (name) => name.replace('refs/heads/', 'refs/remotes/origin/'));
  if (isBranch(ref)) {
    makeRoom(folder, ref);
    git(folder, 'update-ref', ref, commit);
  }
  switchTo(folder, isBranch(ref) ? shortName(ref) : commit);
  const parameters = `build.counter=7\nteamcity.build.vcs.branch.Root=${ref}\nteamcity.git.fetchAllHeads=${fetchAllHeads}\n`;
  const file = join(scratch({ parameters }), 'parameters');
  return { TEAMCITY_VERSION: '2026.1', TEAMCITY_BUILD_PROPERTIES_FILE: file, BUILD_VCS_NUMBER: commit };
}

export const SERVICES = { github, azure, gitlab, teamcity };

/** What a build of `ref` is started with. */
export const buildOf = (origin, ref = 'refs/heads/main') => ({
  ref,
  commit: git(origin, 'rev-parse', `${ref}^{commit}`),
});
