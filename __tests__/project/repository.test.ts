import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generated } from '../../scripts/reference';
import { git } from '../support/history';
import { read } from '../support/manual';
import { cleanEnv, projectRoot, scratch } from '../support/scratch';
import { npm } from '../support/tools';

test.each(Object.entries(generated()))("%s is what 'npm run reference' writes", (name, text) =>
  expect(read(name)).toBe(text),
);

test('action.yml is valid', () => {
  const script = `console.log(JSON.stringify(require('@action-validator/core').validateAction(require('fs').readFileSync(0, 'utf8')).errors))`;
  const errors = (input) =>
    JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd: projectRoot, input }).toString());
  // The validator's schema is older than node24.
  const manifest = read('action.yml').replace('using: node24', 'using: node20');
  expect(errors(manifest)).toEqual([]);
  expect(errors(manifest.replace('color: purple', 'color: mauve'))).not.toEqual([]);
});

test.each([
  ['cli', 110, ['@rgrove/parse-xml', 'jsonc-parser', 'yaml']],
  ['action', 160, ['@actions/core', '@actions/exec', 'undici', 'yaml']],
  ['azure-task', 140, ['azure-pipelines-task-lib', 'minimatch', 'yaml']],
])('every run of the %s loads under %i KB, and what it bundles has its licence', (entry, kilobytes, packages) => {
  expect(read(`dist/${entry}/index.js`).length / 1024).toBeLessThan(kilobytes);
  expect(read(`dist/${entry}/licenses.txt`).split('\n')).toEqual(expect.arrayContaining(packages));
});

describe('installed elsewhere, it runs with no build step and no dependency', () => {
  const installFrom = (...source) => {
    const cwd = scratch({ 'package.json': '{"version":"4.5.6"}' });
    npm(['install', '--offline', ...source], { cwd, env: cleanEnv() });
    expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      'versioning-action',
    ]);
    expect(npm(['exec', '--offline', '--', 'versioning', 'explain'], { cwd, env: cleanEnv() })).toMatch(
      /^4\.5\.6-local\n/,
    );
  };

  test('from npm pack', () => {
    const folder = scratch();
    npm(['pack', '--pack-destination', folder], { cwd: projectRoot });
    installFrom(join(folder, readdirSync(folder)[0]));
  });

  test("from a git URL, with the manual's flags", () => {
    const [, flags] = /^npm install --global (.*) github:\S+$/m.exec(read('docs/reference/dotnet-tool.md'));
    const folder = scratch();
    for (const name of ['package.json', 'package-lock.json', 'dist'])
      cpSync(join(projectRoot, name), join(folder, name), { recursive: true });
    for (const args of [['init'], ['add', '.'], ['commit', '--message', 'Release']]) git(folder, ...args);
    installFrom(...flags.split(' '), `git+${pathToFileURL(folder).href}`);
  });
});
