// Builds dist/. `npm run bundle -- cli` builds one entry.
import ncc from '@vercel/ncc';
import { transformSync } from 'esbuild';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { licencesOf } from './licences.mjs';

const asked = process.argv.slice(2);

// Parts of libraries that are never called, and would be loaded and run all the same.
const UNUSED = [
  // Only getIDToken of @actions/core uses this HTTP client of 400 KB.
  './oidc-utils.js',
  // jsonc-parser's formatter and editor, which build 1,200 strings as they load.
  './impl/format',
  './impl/edit',
];

// ncc leaves its chunks unminified, and Node's time to start grows with every byte that it parses.
// A function in parentheses is compiled as it is parsed. The arrows that wrap the bundle and each module would be parsed twice.
const eager = (code) =>
  code.replace(/^(?:\/\*+\/ )?\(\(([^)]*)\) => \{(?: \/\/ webpackBootstrap)?$/gm, '(function ($1) {');
const minified = (code) => transformSync(eager(code), { minify: true, target: 'node20', legalComments: 'none' }).code;

// The library's mock runner replaces this module by its name, so the task requires it as a file of its own.
const TASK_LIBRARY = 'azure-pipelines-task-lib/task';

const settings = {
  transpileOnly: true,
  quiet: true,
  cache: false,
  // Only a package's ES modules can be stripped of what is not used.
  mainFields: ['module', 'main'],
  assetBuilds: false,
  externals: { ...Object.fromEntries(UNUSED.map((module) => [module, 'node:path'])), [TASK_LIBRARY]: TASK_LIBRARY },
};

async function azureTaskFiles() {
  const { taskManifest } = requireTypeScript('./azure-task.ts', import.meta.url);
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const library = await ncc(resolve('node_modules', `${TASK_LIBRARY}.js`), settings);
  return {
    'task.json': { source: `${JSON.stringify(taskManifest(version), undefined, 2)}\n` },
    [`node_modules/${TASK_LIBRARY}.js`]: { source: library.code },
  };
}

for (const entry of asked.length > 0 ? asked : ['cli', 'action', 'azure-task']) {
  const main = resolve('src', entry, 'index.ts');
  const { code, assets } = await ncc(main, settings);
  const folder = join('dist', entry);
  rmSync(folder, { recursive: true, force: true });
  // The bundle may be copied below a package.json that says "module".
  const files = {
    ...assets,
    ...(entry === 'azure-task' && (await azureTaskFiles())),
    'package.json': { source: '{ "type": "commonjs" }\n' },
    'licenses.txt': { source: licencesOf(main) },
    'index.js': { source: code },
  };
  for (const [name, { source }] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      name.endsWith('.js') ? minified(String(source)) : String(source).replaceAll('\r\n', '\n'),
      {
        mode: name === 'index.js' && entry === 'cli' ? 0o755 : 0o644,
      },
    );
  }
}

// An agent installs the task's folder alone, and the task puts the command on the PATH.
if (asked.length === 0 || asked.includes('azure-task'))
  cpSync(join('dist', 'cli'), join('dist', 'azure-task', 'cli'), { recursive: true });
