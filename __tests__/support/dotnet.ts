import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { cleanEnv, projectRoot, scratch } from './scratch';

export const PEERS = {
  nerdbank: '<PackageReference Include="Nerdbank.GitVersioning" Version="3.10.94" PrivateAssets="all" />',
  minver: '<PackageReference Include="MinVer" Version="8.0.0" PrivateAssets="all" />',
  gitversion: '<PackageReference Include="GitVersion.MsBuild" Version="6.8.2" PrivateAssets="all" />',
};

export const IGNORE = { '.gitignore': 'bin/\nobj/\nout/\n' };

const tags = (properties) =>
  Object.entries(properties)
    .map(([name, value]) => (value === undefined ? '' : `<${name}>${value}</${name}>`))
    .join('\n    ');

export const props = (properties = {}, rest = '') =>
  `<Project>\n  <PropertyGroup>\n    ${tags(properties)}\n  </PropertyGroup>\n  ${rest}\n</Project>\n`;

/** An SDK project that restores with no network. */
export function project(properties = {}, items = '', rest = '') {
  const all = { TargetFramework: 'net10.0', NuGetAudit: false, EnableNETAnalyzers: false, ...properties };
  return props(all, `<ItemGroup>${items}</ItemGroup>${rest}`).replace('<Project>', '<Project Sdk="Microsoft.NET.Sdk">');
}

/** Two frameworks that need no more targeting packs than the SDK has. */
export const MULTI_TARGET = { TargetFramework: undefined, TargetFrameworks: 'net10.0;net10.0-windows' };

export const reference = (path) => `<ProjectReference Include="${path}" />`;
export const solution = (...paths) =>
  `<Solution>${paths.map((path) => `<Project Path="${path}" />`).join('')}</Solution>`;

/** Fails with the program's own output, which a bare status would hide. */
export function succeeded(result) {
  if (result.status !== 0) throw new Error(`Exit status ${result.status}\n${result.stdout}\n${result.stderr}`);
  return result;
}

export function dotnet(cwd, args, env = {}) {
  const { status, stdout, stderr } = spawnSync('dotnet', args, { cwd, env: cleanEnv(env), encoding: 'utf8' });
  return { status, stdout, stderr };
}

/** The versions that the compiler put in an assembly's version resource. */
export function assemblyVersions(dll) {
  const bytes = Buffer.isBuffer(dll) ? dll : readFileSync(dll);
  const value = (name) => {
    const key = Buffer.from(`\x01${name}\0`, 'utf16le');
    const at = bytes.lastIndexOf(key);
    return at < 0 ? undefined : /^\0?([^\0]*)/.exec(bytes.subarray(at + key.length).toString('utf16le'))[1];
  };
  return { assembly: value('Assembly Version'), file: value('FileVersion'), informational: value('ProductVersion') };
}

export function unzip(file) {
  const zip = readFileSync(file);
  const entries = new Map();
  let at = zip.readUInt32LE(zip.lastIndexOf('PK\x05\x06', undefined, 'latin1') + 16);
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) => zip.readUInt16LE(at + offset));
    const local = zip.readUInt32LE(at + 42);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const data = zip.subarray(start, start + zip.readUInt32LE(at + 20));
    entries.set(
      zip.toString('utf8', at + 46, at + 46 + nameLength),
      zip.readUInt16LE(at + 10) ? inflateRawSync(data) : data,
    );
    at += 46 + nameLength + extraLength + commentLength;
  }
  return entries;
}

/** What each package in a folder says of itself, by id. `assemblies` has an entry for each framework. */
export function packagesIn(folder): Record<string, Record<string, unknown>> {
  const packages = readdirSync(folder)
    .filter((name) => name.endsWith('.nupkg'))
    .map((name) => {
      const entries = [...unzip(join(folder, name))];
      const nuspec = entries.find(([path]) => path.endsWith('.nuspec'))[1].toString();
      const first = (pattern) => pattern.exec(nuspec)?.[1];
      const dependencies = Array.from(nuspec.matchAll(/<dependency id="(.*?)" version="(.*?)"/g), ([, id, version]) => [
        id,
        version,
      ]);
      const read = {
        name,
        version: first(/<version>(.*?)</),
        branch: first(/<repository [^>]*branch="(.*?)"/),
        commit: first(/<repository [^>]*commit="(.*?)"/),
        dependencies: Object.fromEntries(dependencies),
        assemblies: entries.filter(([path]) => /^lib\/.*\.dll$/.test(path)).map(([, dll]) => assemblyVersions(dll)),
      };
      return [first(/<id>(.*?)</), read];
    });
  return Object.fromEntries(packages);
}

/** Packs our NuGet package, and gives the files that make a repository restore it from there into a cache of its own. */
export function packedPackage() {
  const [feed, cache] = [scratch(), scratch()];
  execFileSync(process.execPath, [join(projectRoot, 'scripts', 'pack-nuget.mjs'), feed, '--no-tool'], {
    env: cleanEnv(),
  });
  const [name] = readdirSync(feed);
  const version = /^Versioning\.Action\.(.*)\.nupkg$/.exec(name)[1];
  return {
    file: join(feed, name),
    reference: `<PackageReference Include="Versioning.Action" Version="${version}" PrivateAssets="all" />`,
    files: {
      'nuget.config': `<configuration>
  <config><add key="globalPackagesFolder" value="${cache}" /></config>
  <packageSources><clear /><add key="built" value="${feed}" /></packageSources>
</configuration>`,
    },
  };
}

/** An environment in which `dotnet` is a Node script, to see what it is given or to make it misbehave. Not on Windows. */
export function withDotnetScript(script) {
  const folder = join(scratch(), 'bin');
  mkdirSync(folder);
  writeFileSync(join(folder, 'dotnet'), `#!${process.execPath}\n${script}\n`, { mode: 0o755 });
  return { PATH: folder + delimiter + process.env.PATH };
}
