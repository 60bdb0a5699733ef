// Packs msbuild/ and the bundled command as a NuGet package, into artifacts/ or the folder that is given.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const output = resolve(process.argv[2] ?? join(root, 'artifacts'));
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

if (!existsSync(join(root, 'dist', 'cli', 'index.js'))) {
  console.error("dist/cli is missing. Run 'npm run bundle' first.");
  process.exit(1);
}

// The npm package ships all of msbuild/, so no obj folder may appear there.
const work = mkdtempSync(join(tmpdir(), 'versioning-pack-'));
const project = join(root, 'msbuild', 'Versioning.Action.csproj');
const args = ['pack', project, '--artifacts-path', work, '--output', output, `-p:PackageVersion=${version}`];
const { status, error } = spawnSync('dotnet', args, { stdio: 'inherit' });
rmSync(work, { recursive: true, force: true });
if (error) console.error(`Cannot run dotnet: ${error.message}. Install the .NET 10 SDK.`);
process.exitCode = status ?? 1;
