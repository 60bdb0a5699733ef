import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { git, HistoryBuilder } from '../support/history';
import { scratch } from '../support/scratch';

/** Spaces, glob syntax, and letters that no one code page has. */
export const AWKWARD = 'Mön dépôt (x86) [日本語]';

export const project = (properties = '', items = '') =>
  `<Project Sdk="Microsoft.NET.Sdk">\n  <PropertyGroup>\n    <TargetFramework>net10.0</TargetFramework>${properties}\n  </PropertyGroup>\n${items}</Project>\n`;

export const prefixed = (version) => project(`<VersionPrefix>${version}</VersionPrefix>`);

/** A history whose first commit holds `files`, followed by two more. */
export function historyOf(files) {
  const history = new HistoryBuilder();
  history.commit({ files });
  return history.grow(2);
}

/** Clones into an awkward folder, with the settings that Git for Windows gives a clone. */
export function checkOut(origin, ...flags) {
  const parent = scratch();
  const settings = ['core.autocrlf=true', 'core.filemode=false', 'core.symlinks=false'].flatMap((text) => ['-c', text]);
  git(parent, 'clone', '--quiet', ...settings, ...flags, pathToFileURL(origin).href, AWKWARD);
  // Under Wine, git would take the origin's path for another.
  git(join(parent, AWKWARD), 'remote', 'remove', 'origin');
  return join(parent, AWKWARD);
}

export const repositoryOf = (files) => checkOut(historyOf(files).write());

export const text = (folder, name) => readFileSync(join(folder, name), 'utf8');

/** Three projects with a version each. Sorted with backslashes, App2 would come before App/Core. */
export const THREE_PROJECTS = {
  'src/App/Core/Core.csproj': prefixed('1.0.0'),
  'src/App2/App2.csproj': prefixed('2.0.0'),
  'src/Приложение 3/App3.csproj': prefixed('3.0.0'),
};
