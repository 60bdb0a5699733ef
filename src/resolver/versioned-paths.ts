import { basename, dirname } from 'node:path';
import { PROJECT_FILE } from '../msbuild/file-kinds';
import { filesBelow } from '../files/lookup';
import { GITVERSION_FILE } from '../schemes/flow/config-file';
import { isVersionJson, VERSION_JSON } from '../schemes/height/config-file';
import type { Location } from '../msbuild/location';

const OF_INTEREST = new RegExp(
  [PROJECT_FILE, VERSION_JSON, GITVERSION_FILE].map(({ source }) => source).join('|'),
  'i',
);

/**
 * What a list has an entry for: each project, and each folder with a version config of its own. A project that is alone
 * in its folder goes by the folder.
 */
export async function versionedPaths(location: Location): Promise<string[]> {
  const files =
    location.path === location.folder ? filesBelow(location.folder, OF_INTEREST) : await location.projectFiles();
  const projects = new Map<string, string[]>();
  for (const file of files) {
    if (VERSION_JSON.test(basename(file)) && !isVersionJson(file)) continue;
    projects.set(dirname(file), [...(projects.get(dirname(file)) ?? []), ...(PROJECT_FILE.test(file) ? [file] : [])]);
  }
  const paths = [...projects].flatMap(([folder, own]) => (own.length > 1 ? own : [folder]));
  return paths.length > 0 ? paths.sort() : [location.path];
}
