import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cleanEnv, projectRoot } from './scratch';

const TOOLS = join(projectRoot, '.tools');
const EXE = process.platform === 'win32' ? '.exe' : '';

export const hasDotnet = spawnSync('dotnet', ['--version']).status === 0;

/** `describe` for tests that need the .NET SDK. Without it they are skipped with a notice, and in CI they fail. */
export function describeWithDotnet(name, body) {
  if (process.env.QUICK_TEST_CLI) return describe.skip(name, body);
  if (hasDotnet) return describe(name, body);
  if (process.env.CI) return test(name, () => Promise.reject(new Error('The .NET 10 SDK is required in CI.')));
  process.stderr.write(`Skipped, because the .NET SDK is not installed: ${name}\n`);
  return describe.skip(name, body);
}

/** Installs a tool on first use. The rename keeps test files that run side by side from seeing half of it. */
export function installed(name, install) {
  const folder = join(TOOLS, name);
  if (existsSync(folder)) return folder;
  mkdirSync(TOOLS, { recursive: true });
  const partial = mkdtempSync(`${folder}-`);
  try {
    install(partial);
    if (!existsSync(folder)) renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}

/** npm is a batch file on Windows, which cannot be started without a shell; its script can. */
export function npm(args, options = {}) {
  const script = process.env.npm_execpath;
  const [command, ...rest] = script?.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
  return execFileSync(command, [...rest, ...args], { stdio: 'pipe', ...options }).toString();
}

function dotnetTool(name, id, version, command) {
  const install = (to) => execFileSync('dotnet', ['tool', 'install', id, '--version', version, '--tool-path', to]);
  return [join(installed(name, install), command + EXE)];
}

function npmPackage(name, id, version) {
  const install = (to) => npm(['install', '--prefix', to, '--ignore-scripts', '--no-save', `${id}@${version}`]);
  return join(installed(name, install), 'node_modules', id);
}

/** Downloads a NuGet package that is no dotnet tool, and gives its folder. */
function nugetPackage(name, id, version) {
  const install = (to) => {
    const project = join(to, 'download.csproj');
    const framework = '<PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>';
    const download = `<ItemGroup><PackageDownload Include="${id}" Version="[${version}]" /></ItemGroup>`;
    writeFileSync(project, `<Project Sdk="Microsoft.NET.Sdk">${framework}${download}</Project>`);
    execFileSync('dotnet', ['restore', project, '--packages', to, '--disable-build-servers']);
  };
  return join(installed(name, install), id.toLowerCase(), version);
}

// Each gives a program and its first arguments.
export const minver = () => dotnetTool('minver', 'minver-cli', '8.0.0', 'minver');
export const cake = () => dotnetTool('cake', 'Cake.Tool', '7.0.0', 'dotnet-cake');
export const dotnetAffected = () => dotnetTool('affected', 'dotnet-affected', '6.2.0', 'dotnet-affected');
export const gitversion = () => dotnetTool('gitversion6', 'GitVersion.Tool', '6.8.2', 'dotnet-gitversion');
/** Needs `DOTNET_ROLL_FORWARD=Major`. */
export const gitversion5 = () => dotnetTool('gitversion5', 'GitVersion.Tool', '5.12.0', 'dotnet-gitversion');
/** Needs `DO_NOT_TRACK=1`, or it sends telemetry. */
export const gitversion7 = () => [
  'dotnet',
  join(nugetPackage('gitversion7', 'GitVersion.MsBuild', '7.0.0'), 'tools/net10.0/gitversion.dll'),
];
export const nbgv = () => [
  'dotnet',
  join(npmPackage('nbgv', 'nerdbank-gitversioning', '3.10.94'), 'nbgv.cli/tools/net10.0/any/nbgv.dll'),
];

/** conda-forge's build of a program is preferred to a copy in npm, which serves machines without micromamba. */
export const hasMicromamba = () => spawnSync('micromamba', ['--version']).status === 0;

export function condaPackage(name, ...args) {
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  const install = (to) =>
    execFileSync('micromamba', ['create', '--yes', '--quiet', '--prefix', join(to, 'env'), ...channel, ...args]);
  return join(installed(name, install), 'env');
}

/** Whether to run the tests whose programs only conda-forge has. The quick tests download none. */
const runsCondaTests = () => process.platform === 'linux' && !process.env.QUICK_TEST_CLI && hasMicromamba();

/**
 * `describe` for each supported SDK before 10. They come from conda-forge, so without micromamba on Linux the tests are
 * skipped. `sdk()` gives the variables that choose the SDK.
 */
export function describeOlderSdks(name, body) {
  (runsCondaTests() ? describe : describe.skip).each([8, 9])(`${name} on SDK %d`, (major) => {
    const sdk = (rest = process.env.PATH) => {
      const specs = [`dotnet-sdk=${major}`, `dotnet-aspnetcore=${major}`];
      const root = join(condaPackage(`conda-sdk${major}`, ...specs), 'lib/dotnet');
      return { DOTNET_ROOT: root, PATH: root + delimiter + rest };
    };
    body(sdk, major);
  });
}

/** PowerShell 7: the installed one, else conda-forge's. Undefined where there is neither. */
export function powerShell() {
  if (spawnSync('pwsh', ['-Version'], { env: cleanEnv() }).status === 0) return 'pwsh';
  return runsCondaTests() ? join(condaPackage('conda-powershell', 'powershell'), 'bin/pwsh') : undefined;
}

/** The Node that the Actions runner uses. */
export function node24() {
  if (process.versions.node.startsWith('24.')) return process.execPath;
  if (process.platform !== 'win32' && hasMicromamba())
    return join(condaPackage('conda-node24', 'nodejs=24'), 'bin/node');
  const platform = process.platform === 'win32' ? 'win' : process.platform;
  const id = `node-${platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : platform}-${process.arch}`;
  return join(npmPackage('node24', id, '24'), 'bin', `node${EXE}`);
}
