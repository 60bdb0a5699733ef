import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { resolveIn } from '../../support/run';
import { writeFiles } from '../../support/scratch';
import { released, written } from './scenarios';

let folder;
beforeAll(() => (folder = written(released().tag('app.2.0.0').grow(2))));

const withConfig = (text, options = {}) =>
  resolveIn(writeFiles(folder, { 'GitVersion.yml': text }), { 'config-version': '6', ...options });

test.each([
  ['a date with slashes, year first', 'ignore:\n  commits-before: 2026/01/01 00:01:30', '0.0.1-2'],
  ['an empty file', '', '1.0.1-2'],
  ['a number that ends in zero', 'next-version: 1.10\nsemantic-version-format: Loose', '1.10.0-2'],
  ['values in any letter case', 'mode: manualdeployment\nstrategies: tagged-commit, fallback', '1.0.1-1+2'],
  ['sections with nothing in them', 'branches:\n  main:\nignore:\n  sha:\nmerge-message-formats:', '1.0.1-2'],
  ['a null label, which falls back to the top level', 'label: top\nbranches:\n  main:\n    label: ~', '1.0.1-top.2'],
  [
    'UTF-16 with Windows line ends',
    Buffer.from('\ufeffnext-version: 3.0.0\r\nmode: ContinuousDeployment\r\n', 'utf16le'),
    '3.0.0',
  ],
])('%s is read', async (_, text, version) => {
  expect(await withConfig(text)).toMatchObject({ version, warnings: [] });
});

test('with no workflow, the file gives everything', async () => {
  const text = `workflow: ''
mode: ManualDeployment
commit-message-incrementing: Enabled
assembly-versioning-scheme: Major
assembly-file-versioning-scheme: None
tag-pre-release-weight: 0
commit-date-format: yyyy
tag-prefix: v
strategies: [TaggedCommit]
branches:
  all: { regex: '.*', increment: Minor, label: ci }`;
  expect(await withConfig(text)).toMatchObject({
    version: '1.1.0-ci.1+2',
    assemblyVersion: '1.0.0.0',
    fileVersion: '1.1.0.0',
  });
});

test('an override beats the file, and the file its workflow', async () => {
  const text = 'workflow: GitHubFlow/v1\nnext-version: 2.0.0\nmode: ManualDeployment';
  expect((await withConfig(text, { 'override-config': 'next-version="3.0.0"' })).version).toBe('3.0.0-1+2');
});

test("the option 'tag-prefix' is text, not a pattern", async () => {
  expect(await withConfig('tag-prefix: v', { 'tag-prefix': 'app.' })).toMatchObject({
    version: '2.0.1-2',
    tag: 'app.2.0.1-2',
  });
  expect(await withConfig('', { 'tag-prefix': 'a...' })).toMatchObject({ version: '0.0.1-3', tag: 'a...0.0.1-3' });
});

test.each([
  ["'[rR]el-'", 'rel-0.0.1-3'],
  ["'(lib/|l)'", 'lib/0.0.1-3'],
])('with no tag yet, the prefix %s gives the tag %s', async (prefix, tag) => {
  expect((await withConfig(`tag-prefix: ${prefix}`)).tag).toBe(tag);
});

test("'config' names another file", async () => {
  writeFiles(folder, { 'build/version.yml': 'next-version: 7.0.0' });
  expect((await withConfig('', { config: 'build\\version.yml' })).version).toBe('7.0.0-2');
  await expect(withConfig('', { config: 'missing.yml' })).rejects.toThrow(
    "'config' is 'missing.yml', which does not exist",
  );
  rmSync(join(folder, 'build'), { recursive: true });
});

test('an unknown key gets a warning with the nearest known one', async () => {
  const text = 'next-verison: 2.0.0\nconstructor: x\nbranches:\n  main:\n    prevent-increment: { of-merged: true }';
  const { version, warnings } = await withConfig(text, { 'override-config': 'lable=x\nbranches.main.label=y' });
  expect(version).toBe('1.0.1-2');
  expect(warnings).toEqual([
    expect.stringMatching(/'next-verison' is not a key.* 'next-version'/),
    expect.stringContaining("'constructor' is not a key"),
    expect.stringMatching(/'branches.main.prevent-increment.of-merged' is not a key.* 'of-merged-branch'/),
    expect.stringMatching(/'lable' is not a key.* 'label'/),
    expect.stringContaining('takes only top-level keys'),
  ]);
});

test.each([
  ['workflow: gitflow', 1, "'workflow' cannot be 'gitflow'. Give one of GitFlow/v1,"],
  ["workflow: ''", 1, "'assembly-versioning-scheme' has no value"],
  ['branches:\n  main:\n    increment: Huge', 3, "'branches.main.increment' cannot be 'Huge'. Give one of None, Patch"],
  ['branches:\n  main:\n    is-main-branch: yes', 3, 'Give true or false'],
  ['branches:\n  mine:\n    label: x', 2, "'branches.mine' has no 'regex'"],
  ['branches:\n  develop:\n    source-branches: [trunk]', 3, "names 'trunk', which is not under 'branches'"],
  ['\nlabel: {BranchName}', 2, 'Put it in quotes'],
  ['next-version: 2.0', 1, "'next-version' cannot be '2.0'"],
  ['tag-prefix: (v', 1, "The pattern '(v' in 'tag-prefix' has a ( with no )"],
  ['ignore:\n  commits-before: 01/02/2025', 2, 'Give a date such as'],
  ['ignore:\n  commits-before: 2025-02-30', 2, 'Give a date such as'],
  ['ignore:\n  sha: abc', 2, 'must be a list'],
  ["assembly-informational-format: '{Nope}'", 1, "there is no variable 'Nope'"],
  ['commit-date-format: Q', 1, 'no .NET date format'],
  ['label: a\nlabel: b', 2, 'is given twice'],
  ['label: &a x\nregex: *a', 2, 'reads no YAML alias'],
  ['tag-prefix: "\\d"', 1, 'This is not valid YAML'],
  [Buffer.from('# für\nlabel: größe', 'latin1'), 2, 'Save it as UTF-8'],
  ['- a', 1, 'must hold keys and values'],
  [`a: ${'['.repeat(50_000)}${']'.repeat(50_000)}`, 1, 'nests more than 16 levels'],
  [`#${' '.repeat(300_000)}`, undefined, 'the limit is 262144'],
])('a fault is reported with its line (%#)', async (text, line, message) => {
  const failure = await withConfig(text).catch((error) => error);
  expect(failure.message).toContain(message);
  expect([failure.place.file, failure.place.line]).toEqual([join(folder, 'GitVersion.yml'), line]);
});

test('a fault in an override names the option', async () => {
  await expect(withConfig('', { 'override-config': 'mode=Fast' })).rejects.toThrow(
    "'mode' of the option 'override-config' cannot be 'Fast'",
  );
  await expect(withConfig('', { 'override-config': 'mode' })).rejects.toThrow('one key=value a line');
});
