import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { git, HistoryBuilder } from '../support/history';
import { writeFiles } from '../support/scratch';

export const posixTest = process.platform === 'win32' ? test.skip : test;

export const json = (value) => `${JSON.stringify(value, undefined, 2)}\n`;

export const read = (...path) => readFileSync(join(...path), 'utf8');

/** A repository with these files in its first commit, and one more commit. */
export function repositoryWith(files, branch = 'main') {
  const history = new HistoryBuilder();
  history.commit({ branch, files });
  const folder = history.grow(1, { branch }).write({ head: branch });
  // nbgv reads no config that the environment names.
  git(folder, 'config', 'user.name', 'Test');
  git(folder, 'config', 'user.email', 'test@example.com');
  return folder;
}

/** Everything that a failed command must leave as it was. */
export function stateOf(folder) {
  const files = git(folder, 'ls-files', '-z', '--cached', '--others').split('\0').filter(Boolean);
  return {
    head: read(folder, '.git', 'HEAD'),
    refs: git(folder, 'for-each-ref'),
    index: git(folder, 'ls-files', '--stage'),
    files: Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file), 'latin1')])),
    underWay: readdirSync(join(folder, '.git')).filter((name) => /^MERGE_|\.lock$/.test(name)),
  };
}

export function addHook(folder, name, script) {
  writeFiles(folder, { [`.git/hooks/${name}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, '.git', 'hooks', name), 0o755);
}

/** Signs through a stand-in for gpg, which answers as git expects, or fails. */
export function signWith(folder, works) {
  const signature = '-----BEGIN PGP SIGNATURE-----\\n\\nsigned\\n-----END PGP SIGNATURE-----\\n';
  const sign = `cat >/dev/null; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2; printf -- '${signature}'`;
  addHook(folder, 'gpg', works ? sign : 'exit 2');
  git(folder, 'config', 'gpg.program', join(folder, '.git', 'hooks', 'gpg'));
  for (const key of ['commit.gpgSign', 'tag.gpgSign']) git(folder, 'config', key, 'true');
}

export const failure = (message, status = 1) => ({ status, stdout: '', stderr: expect.stringMatching(message) });
