import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ciCheckout, HistoryBuilder } from '../support/history';
import { action } from '../support/run';
import { cleanEnv, projectRoot, scratch } from '../support/scratch';

const page = readFileSync(join(projectRoot, 'docs', 'recipes.md'), 'utf8');
const { jobs } = parse(/## A monorepo matrix[^]*?```yaml\n([^]*?)```/.exec(page)[1]);
const inputsOf = (job) => job.steps.find(({ uses }) => uses?.includes('/versioning-action@')).with;
const filled = (text, values) => text.replace(/\$\{\{ (.*?) \}\}/g, (_, name) => values[name]);

(process.platform === 'win32' ? test.skip : test)('the monorepo recipe works with 256 projects', async () => {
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
  const { projects } = (await action(ciCheckout(origin), inputsOf(jobs.list))).outputs;
  expect(projects.length).toBeGreaterThan(128 * 1024);

  // The runner writes a step's script to a file, so its size has no limit.
  const script = filled(jobs.list.steps.find(({ run }) => run).run, { 'steps.list.outputs.projects': projects });
  const temp = scratch({ script });
  execFileSync('bash', ['-e', join(temp, 'script')], { env: cleanEnv({ RUNNER_TEMP: temp }) });

  const values = { 'runner.temp': temp, 'matrix.path': paths[255] };
  const { from, path } = inputsOf(jobs.pack);
  const { outputs } = await action(ciCheckout(origin), { from: filled(from, values), path: filled(path, values) });
  expect(outputs.version).toBe('1.255.3');
});
