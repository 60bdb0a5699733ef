import { Failure, quote, unlessFailure } from '../../errors/failure';
import { type JsonNode, member, parseJson } from '../../system/files/json';
import { foldersUp } from '../../system/files/lookup';
import { readText } from '../../system/files/text';
import { memoized } from '../../system/cache';
import { filesFor } from '../../msbuild/files';
import type { Location } from '../../projects/location';

const OWN_KEY =
  /^(\$schema|inherit|assemblyVersion|publicReleaseRefSpec|pathFilters|cloudBuild|nuGetPackageVersion|versionHeight.*|buildNumberOffset|gitCommitId.*)$/i;

/** Keys that Nerdbank has, and that other tools' files may have too. */
const COMMON_KEY = /^(version|assemblyVersion|release|prerelease|semVer1NumericIdentifierPadding)$/i;

const keysOf = (root: JsonNode): string[] => (root.children ?? []).map((pair) => String(pair.children?.[0]?.value));

function foreignSchema(root: JsonNode): string | undefined {
  const schema: unknown = member(root, '$schema')?.value;
  return typeof schema === 'string' && !/nerdbank|nbgv|(^|\/)version\.schema\.json/i.test(schema) ? schema : undefined;
}

/** Other tools use the name too. A file that may be a broken one of Nerdbank's counts, so that its fault is reported. */
export const looksLikeVersionJson = memoized((text: string): boolean => {
  try {
    const root = parseJson(text, '');
    const version = member(root, 'version');
    if (!version) return member(root, 'inherit') !== undefined;
    // A result of ours that was saved under this name.
    if (member(root, 'schemaVersion') && member(root, 'scheme')) return false;
    const others = keysOf(root).filter((key) => !/^version$/i.test(key));
    const plausible = version.type === 'string' && /^\s*v?\d+\.\d/i.test(String(version.value));
    return plausible || others.length === 0 || (!foreignSchema(root) && others.some((key) => OWN_KEY.test(key)));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return /^\s*([{/]|$)/.test(text) || /\b(version|inherit)["']?\s*:/i.test(text);
  }
});

/** Why a file that has a usable version is still plainly not Nerdbank's. */
export function foreignSign(file: string): string | undefined {
  const root = unlessFailure(() => parseJson(readText(file).text, file));
  const schema = root && foreignSchema(root);
  if (!root || schema !== undefined) return schema && `its schema is ${quote(schema)}`;
  const keys = keysOf(root).filter((key) => !COMMON_KEY.test(key) && !/^(\/\/|\W*comment)/i.test(key));
  return keys[0] === undefined || keys.some((key) => OWN_KEY.test(key))
    ? undefined
    : `Nerdbank has no key ${quote(keys[0])}`;
}

/**
 * The nearest version.json of Nerdbank's at or above `folder`. In `versioning > version.json`, the shell makes an empty
 * file before we start, so an empty one counts only if git tracks it.
 */
export async function findVersionJson(
  location: Location,
  folder: string,
  isTracked?: (file: string) => Promise<boolean>,
): Promise<string | undefined> {
  for (const place of foldersUp(folder, location.top)) {
    const file = location.fileIn(place, ['version.json']);
    if (file === undefined) continue;
    const { text } = filesFor(location.invocation).text(file);
    if (text === '' ? await isTracked?.(file) : looksLikeVersionJson(text)) return file;
  }
  return undefined;
}
