import { join } from 'node:path';
import { existingPath } from '../../paths/paths';
import type { Location } from '../../msbuild/location';

export const GITVERSION_FILE = /^\.?GitVersion\.ya?ml$/i;

const NAMES = ['GitVersion.yml', 'GitVersion.yaml', '.GitVersion.yml', '.GitVersion.yaml'];

/** GitVersion looks in the folder itself, then at the top of the repository, and nowhere between. */
export function findGitVersionFile({ folder, top }: Location): string | undefined {
  for (const place of new Set([folder, top ?? folder])) {
    const file = NAMES.map((name) => existingPath(join(place, name))).find(Boolean);
    if (file) return file;
  }
  return undefined;
}
