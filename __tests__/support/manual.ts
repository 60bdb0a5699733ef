import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { start } from './run';
import { projectRoot, scratch } from './scratch';

export const read = (name) => readFileSync(join(projectRoot, name), 'utf8');

export const namesIn = (folder, ending = '') =>
  readdirSync(join(projectRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`);

export const MANUAL = namesIn('docs', '.md');
export const PAGES = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...MANUAL];

const BLOCK = /^```(\w*)\n([^]*?)^```/gm;

export const blocksIn = (page, language: RegExp) =>
  [...read(page).matchAll(BLOCK)].filter(([, name]) => language.test(name)).map(([, , text]) => text);

export const proseOf = (page) => read(page).replace(BLOCK, '');

const withoutCommits = (text) => text.replace(/\b[\da-f]{7}\b/g, 'COMMIT');

/** In the output that a page shows, a line of `…` stands for any lines. */
function patternOf(shown) {
  const escaped = withoutCommits(shown).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('…\n', '(?:.*\n)*')}$`);
}

/**
 * Types the commands of a page's console blocks into a shell, and compares what they print. `url` stands in for the word
 * URL, and `after` is called with each command that has passed.
 */
export async function follow(page, { cwd, env, url = '', after = undefined }) {
  const bin = scratch({ versioning: '#!/bin/sh\nexec "$MANUAL_NODE" "$MANUAL_CLI" "$@"\n' });
  chmodSync(join(bin, 'versioning'), 0o755);
  const shell = {
    ...env,
    PATH: bin + delimiter + env.PATH,
    MANUAL_NODE: process.execPath,
    MANUAL_CLI: join(projectRoot, 'dist', 'cli', 'index.js'),
    MANUAL_URL: url,
    UseSharedCompilation: 'false',
  };
  const steps = [
    ...blocksIn(page, /^console$/)
      .join('')
      .matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm),
  ];
  assert.ok(steps.length > 0, `${page} has no command to type.`);
  for (const [, command, shown] of steps) {
    assert.doesNotMatch(command, /nuget\.org|https?:/, 'A test must not reach a real feed.');
    const script = `exec 2>&1; ${command.replace(/\bURL\b/, '"$MANUAL_URL"')}`;
    const { status, stdout: printed } = await start('sh', ['-c', script], { cwd, env: shell });
    const report = `$ ${command}\n${printed}\nThe page shows:\n${shown}`;
    assert.equal(status, /^error:/m.test(shown) ? 1 : 0, report);
    if (shown) assert.match(withoutCommits(printed), patternOf(shown), report);
    await after?.(command);
  }
}
