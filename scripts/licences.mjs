// ncc's own list leaves out every package in the entry's chunk.
import { buildSync } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The name and licence of each package that `entry` imports, at any remove. */
export function licencesOf(entry) {
  const settings = { bundle: true, platform: 'node', mainFields: ['module', 'main'], write: false, metafile: true };
  const { inputs } = buildSync({ entryPoints: [entry], ...settings, logLevel: 'error' }).metafile;
  const folders = Object.keys(inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = folders.map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
    if (file === undefined) throw new Error(`${name} has no licence file, and so cannot be bundled.`);
    return `${name}\n${license}\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
  });
  return [...new Set(notices)].sort().join('\n\n');
}
