// Packs dist/azure-task as an Azure DevOps extension, into artifacts/ or the folder that is given.
// AZURE_PUBLISHER names the publisher on the Visual Studio Marketplace.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const output = resolve(process.argv[2] ?? join(root, 'artifacts'));
const manifest = join(root, 'dist', 'azure-task', 'task.json');

if (!existsSync(manifest)) {
  console.error("dist/azure-task is missing. Run 'npm run bundle' first.");
  process.exit(1);
}

// tfx checks a task.json only where it lies as it will in the extension.
const CONTENTS = {
  'vss-extension.json': 'src/azure-task/vss-extension.json',
  Versioning: 'dist/azure-task',
  'azure-task.md': 'docs/azure-task.md',
  LICENSE: 'LICENSE',
};
const work = mkdtempSync(join(tmpdir(), 'versioning-pack-'));
for (const [name, source] of Object.entries(CONTENTS))
  cpSync(join(root, source), join(work, name), { recursive: true });

const { Major, Minor, Patch } = JSON.parse(readFileSync(manifest, 'utf8')).version;
const override = { version: `${Major}.${Minor}.${Patch}`, publisher: process.env.AZURE_PUBLISHER || undefined };
const tfx = createRequire(import.meta.url).resolve('tfx-cli/_build/tfx-cli.js');
const args = ['extension', 'create', '--override', JSON.stringify(override), '--output-path', output, '--no-prompt'];

mkdirSync(output, { recursive: true });
const { status } = spawnSync(process.execPath, [tfx, ...args], { cwd: work, stdio: 'inherit' });
rmSync(work, { recursive: true, force: true });
process.exitCode = status ?? 1;
