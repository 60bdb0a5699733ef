import { join } from 'node:path';
import { Failure } from '../../errors/failure';
import { member, parseJson } from '../../files/json';
import { existingPath, foldersUp } from '../../files/lookup';
import { readText } from '../../files/text';
import { memoized } from '../../memo/cache';

export const VERSION_JSON = /^version\.json$/i;

const OWN_KEY =
  /^(\$schema|inherit|assemblyVersion|publicReleaseRefSpec|pathFilters|cloudBuild|nuGetPackageVersion|versionHeight.*|buildNumberOffset|gitCommitId.*)$/i;

/** Other tools use the name too. A file that may be a broken one of Nerdbank's counts, so that its fault is reported. */
export const looksLikeVersionJson = memoized((text: string): boolean => {
  try {
    const root = parseJson(text, '');
    const version = member(root, 'version');
    if (!version) return member(root, 'inherit') !== undefined;
    const others = (root.children ?? [])
      .map((pair) => String(pair.children?.[0]?.value))
      .filter((key) => !/^version$/i.test(key));
    const plausible = version.type === 'string' && /^\s*v?\d+\.\d/i.test(String(version.value));
    return plausible || others.length === 0 || others.some((key) => OWN_KEY.test(key));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return /^\s*([{/]|$)/.test(text) || /\b(version|inherit)["']?\s*:/i.test(text);
  }
});

export function isVersionJson(file: string): boolean {
  return looksLikeVersionJson(readText(file).text);
}

/** The nearest version.json of Nerdbank's at or above `folder`. */
export function findVersionJson(folder: string, top: string | undefined): string | undefined {
  for (const place of foldersUp(folder, top)) {
    const file = existingPath(join(place, 'version.json'));
    if (file && isVersionJson(file)) return file;
  }
  return undefined;
}
