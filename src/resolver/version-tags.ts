import { Failure } from '../errors/failure';
import { TAGS } from '../git/refs';
import type { SchemeContext, SchemeResult } from '../schemes/scheme';
import { compareVersions, highestOf, highestStable, parseNuGetVersion, parseSemVer } from '../version/nuget-version';
import type { Resolution, VersionTag, Warning } from '../version/resolution';

export type TagFacts = Pick<Resolution, 'previousTag' | 'previousStableTag' | 'latest' | 'versionTags'>;

export const NO_TAG_FACTS: TagFacts = { previousTag: '', previousStableTag: '', latest: false };

async function versionTagsOf(
  { clone }: SchemeContext,
  result: SchemeResult,
  isRequired: boolean,
): Promise<VersionTag[]> {
  const tags = await (isRequired ? (await clone()).requireTags() : (await clone()).knownTags());
  const readBy = (read: SchemeResult['versionOfTag'] | undefined): VersionTag[] =>
    tags.flatMap(({ name: ref, commit }) => {
      const name = ref.slice(TAGS.length);
      const version = read?.(name);
      return version ? [{ name, version, commit }] : [];
    });
  const own = readBy(result.versionOfTag);
  return own.length > 0 ? own : readBy(result.versionOfOtherTag);
}

/**
 * Where a version stands among the version tags. It compares versions and not ancestry, so it needs no history and
 * works in a shallow clone. The version does not depend on it, so unknown tags fail the run only with `isRequired`.
 */
export async function tagFacts(
  context: SchemeContext,
  result: SchemeResult,
  isRequired: boolean,
  warnings: Warning[],
): Promise<TagFacts> {
  const own = result.versionOfTag(result.tag) ?? parseSemVer(result.version);
  if (context.location.top === undefined || !own) return NO_TAG_FACTS;
  try {
    const tags = await versionTagsOf(context, result, isRequired);
    const highest = highestStable(tags)?.version;
    const isStable = own.label === '' && parseNuGetVersion(result.packageVersion)?.label === '';
    return {
      previousTag: highestOf(tags, own)?.name ?? '',
      previousStableTag: highestStable(tags, own)?.name ?? '',
      latest: result.release && isStable && (!highest || compareVersions(highest, own) <= 0),
      ...(isRequired && { versionTags: tags }),
    };
  } catch (error) {
    if (!(error instanceof Failure) || isRequired) throw error;
    if (result.release)
      warnings.push({ text: `'previous-tag' is empty, and 'latest' is false. ${error.message}`, harmless: true });
    return NO_TAG_FACTS;
  }
}
