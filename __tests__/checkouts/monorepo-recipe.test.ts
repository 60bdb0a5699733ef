import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'yaml';
import { ciCheckout, HistoryBuilder } from '../support/history';
import { action } from '../support/run';
import { projectRoot, scratch } from '../support/scratch';

const page = readFileSync(join(projectRoot, 'docs', 'guides', 'recipes.md'), 'utf8');
const { jobs } = parse(/## A job for each changed project[^]*?```yaml\n([^]*?)```/.exec(page)[1]);
const inputsOf = (job) => job.steps.find(({ uses }) => uses?.includes('/versioning-action@')).with;
const filled = (text, values) => text.replace(/\$\{\{ (.*?) \}\}/g, (_, name) => values[name]);

test('the monorepo recipe works with 256 projects', async () => {
  const paths = Array.from({ length: 256 }, (_, number) => `src/Acme.Widget${number}`);
  const history = new HistoryBuilder();
  history.commit({
    files: Object.fromEntries(
      paths.flatMap((path, number) => [
        [`${path}/Widget.csproj`, '<Project Sdk="Microsoft.NET.Sdk"/>'],
        [`${path}/version.json`, JSON.stringify({ version: `1.${number}`, publicReleaseRefSpec: ['main'] })],
      ]),
    ),
  });
  const origin = history.grow(2).write();
  const listed = (await action(ciCheckout(origin), inputsOf(jobs.list))).outputs;
  const file = filled(jobs.list.steps.at(-1).with.path, {
    'steps.list.outputs.projects-file': listed['projects-file'],
  });
  expect(readFileSync(file).length).toBeGreaterThan(128 * 1024);

  // An artifact keeps the file's name.
  const temp = scratch({ [basename(file)]: readFileSync(file) });

  const values = { 'runner.temp': temp, 'matrix.path': paths[255] };
  const { from, path } = inputsOf(jobs.pack);
  const { outputs } = await action(ciCheckout(origin), { from: filled(from, values), path: filled(path, values) });
  expect(outputs.version).toBe('1.255.3');
});
