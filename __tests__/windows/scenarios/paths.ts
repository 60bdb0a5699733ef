import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryOf, THREE_PROJECTS } from '../repositories';

export const PATHS = {
  'a saved list, as PowerShell writes it, under every name of a folder': async (bundles) => {
    const cwd = repositoryOf(THREE_PROJECTS);
    const list = await bundles.command(cwd, ['list', '--format', 'json']);
    writeFileSync(join(cwd, 'src', 'versions.json'), `\ufeff${list.replaceAll('\n', '\r\n')}\r\n`, 'utf16le');
    const versions = {};
    for (const [name, folder] of Object.entries(await bundles.aliasesOf(cwd)))
      versions[name] = await bundles.command(cwd, ['--from', 'SRC\\versions.json', '--path', `${folder}\\src\\app2`]);
    return versions;
  },

  'a glob skips packages, and keeps its order, wherever it starts': async (bundles) => {
    const names = ['web/a', 'web/a2', 'web/a/b', 'web/node_modules/dep', 'web/Obj', 'build'];
    const cwd = repositoryOf(Object.fromEntries(names.map((name) => [`${name}/package.json`, '{"version":"0.0.0"}'])));
    const stamped = async (folder, glob, spelled = false) => {
      const args = ['stamp', glob, '--dry-run', '--version-prefix', '1.2.3'];
      return (await bundles.command(folder, args, { spelled })).match(/^\+\+\+ .*/gm);
    };
    const { linked, otherCase } = await bundles.aliasesOf(cwd);
    const outside = await stamped(join(cwd, 'build'), '..\\web\\**\\package.json');
    return {
      outside: outside.map((line) => /\/(web\/.*json)/.exec(line)[1]),
      absolute: await stamped(linked, `${otherCase}\\web\\**\\package.json`, true),
    };
  },
};
