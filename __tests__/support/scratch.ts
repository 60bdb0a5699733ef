import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const projectRoot = join(__dirname, '..', '..');

const made = [];

export function removeScratch() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

if (typeof afterAll === 'function') afterAll(removeScratch);
else process.on('exit', removeScratch);

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content as string);
  }
  return folder;
}

/** A temporary folder that holds `files`. It is removed when the test file or the script ends. */
export function scratch(files = {}) {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'versioning-')));
  made.push(folder);
  return writeFiles(folder, files);
}

const KEPT =
  /^(PATH|PATHEXT|HOME|USERPROFILE|(LOCAL)?APPDATA|SYSTEM(ROOT|DRIVE)|WINDIR|COMSPEC|PROGRAM.*|TE?MP|TMPDIR|DOTNET_.*|NUGET_.*|SSL_.*|(HTTPS?|NO)_PROXY)$/i;

/** An environment with no trace of the CI service or the git config that the tests themselves run under. */
export function cleanEnv(extra = {}) {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => KEPT.test(name))),
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: join(__dirname, 'gitconfig'),
    DOTNET_NOLOGO: '1',
    DOTNET_CLI_TELEMETRY_OPTOUT: '1',
    POWERSHELL_TELEMETRY_OPTOUT: '1',
    POWERSHELL_UPDATECHECK: 'Off',
    MSBUILDDISABLENODEREUSE: '1',
    // GitVersion otherwise watches files, and crashes where the machine has no watcher left.
    DOTNET_HOSTBUILDER__RELOADCONFIGONCHANGE: 'false',
    ...extra,
  };
}
