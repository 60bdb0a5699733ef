import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { versioning } from '../support/run';
import { scratch, writeFiles } from '../support/scratch';

const task = (name, namespace = 'Acme') =>
  `<Task Namespace="${namespace}" Class="${name}"><Property Name="Size" Type="long" Range="1-9007199254740993" /></Task>`;
const tasks = (...all) => `<Tasks>${all.join('')}</Tasks>`;
const generate = (folder, ...flags) => versioning(folder, ['generate-tasks', 'Tasks.xml', '--out', 'out', ...flags]);
const listing = (folder) => readdirSync(join(folder, 'out')).sort();

test('writes a file a task, the same wherever it runs', () => {
  const [first, second] = [1, 2].map(() => scratch({ 'Tasks.xml': tasks(task('A'), task('B'), task('b', 'Other')) }));
  expect(generate(first)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('Wrote out/A.g.cs.'),
  });
  generate(second);
  expect(listing(first)).toEqual(['A.g.cs', 'Acme.B.g.cs', 'Other.b.g.cs']);
  expect(readFileSync(join(first, 'out/A.g.cs'))).toEqual(readFileSync(join(second, 'out/A.g.cs')));
});

test('writes nothing when one task is bad', () => {
  const folder = scratch({ 'Tasks.xml': tasks(task('A'), task('../B')) });
  expect(generate(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("Tasks.xml:1: Task '../B'") });
  expect(readdirSync(folder)).toEqual(['Tasks.xml']);
});

test('--check fails for a missing, changed or left-over file, and not for line ends', () => {
  const folder = scratch({ 'Tasks.xml': tasks(task('A'), task('B')) });
  expect(generate(folder, '--check').status).toBe(1);
  expect(existsSync(join(folder, 'out'))).toBe(false);
  generate(folder);
  const file = join(folder, 'out', 'A.g.cs');
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('\n', '\r\n'));
  expect(generate(folder, '--check').status).toBe(0);

  writeFiles(folder, { 'Tasks.xml': tasks(task('A', 'Moved')), 'out/Mine.g.cs': '// Not generated' });
  expect(generate(folder, '--check')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/stale.*\n {2}out\/A.g.cs\n {2}out\/B.g.cs\n$/),
  });
  expect(generate(folder).stderr).toContain('Removed out/B.g.cs.');
  expect(listing(folder)).toEqual(['A.g.cs', 'Mine.g.cs']);
});

describe('--generator', () => {
  const BODY = '(task, file) => `${file.source} ${task.className} ${task.properties[0].range[0].max}`';
  const withModule = (name, source) => {
    const folder = scratch({ 'Tasks.xml': tasks(task('A')), [name]: source });
    return { folder, ...generate(folder, '--generator', name) };
  };

  test.each([
    ['my #1.cjs', `module.exports = { extension: '.txt', generate: ${BODY} };`],
    ['named.mjs', `export const extension = '.txt'; export const generate = async ${BODY};`],
    ['default.mjs', `export default { extension: '.txt', generate: ${BODY} };`],
  ])('loads %s and gives it the checked model', (name, source) => {
    const { folder, status } = withModule(name, source);
    expect(status).toBe(0);
    expect(readFileSync(join(folder, 'out', 'A.txt'), 'utf8')).toBe('Tasks.xml A 9007199254740993');
  });

  test.each([
    ['does not parse', 'module.exports = {', 'Cannot load the generator'],
    ['exports nothing', '', 'This is no generator'],
    ['would write elsewhere', `module.exports = { extension: '/../x', generate: ${BODY} };`, 'This is no generator'],
    ['throws', "module.exports = { extension: '.txt', generate() { throw 'no'; } };", 'The generator failed on A: no'],
    ['gives no text', "module.exports = { extension: '.txt', generate() {} };", "'generate' gave no text for A"],
  ])('names a module that %s', (_, source, message) => {
    const { folder, status, stderr } = withModule('own.cjs', source);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(`own.cjs: ${message}`) });
    expect(existsSync(join(folder, 'out'))).toBe(false);
  });
});

test.each([
  [['Tasks.xml']],
  [['Tasks.xml', '--out', 'x', '--language', 'vb', '--generator', 'x.js']],
  [['--out', 'x']],
])('%j is a wrong call', (args) => {
  expect(versioning(scratch(), ['generate-tasks', ...args]).status).toBe(2);
});
