import { Failure, quote } from '../../../errors/failure';
import type { AssemblyScheme } from '../config/keys';
import type { Format } from '../config/values';
import { formatVersion, type Version } from '../version';
import { formatDate } from './dates';
import { TemplateFault } from './fault';

const NUMBERS_KEPT = { None: 0, Major: 1, MajorMinor: 2, MajorMinorPatch: 3, MajorMinorPatchTag: 4 };

export function assemblyVersion(
  { major, minor, patch, number = 0 }: Version,
  scheme: AssemblyScheme = 'None',
): string | null {
  return scheme === 'None'
    ? null
    : [major, minor, patch, number].map((part, at) => (at < NUMBERS_KEPT[scheme] ? part : 0)).join('.');
}

function applied(format: Format | undefined, apply: (text: string) => string): string | undefined {
  try {
    return format?.text ? apply(format.text) : undefined;
  } catch (error) {
    if (!(error instanceof TemplateFault || error instanceof Failure) || !format) throw error;
    const fix = error instanceof Failure ? '' : '. Correct it, or give a fallback, as in {env:BUILD ?? 0}.';
    throw new Failure(
      `${format.name} is ${quote(format.text)}, and cannot be filled: ${error.message}${fix}`,
      format.place,
    );
  }
}

/** One of the config's version formats, if it is set. A character that no version may hold becomes a dash. */
export function filledFormat(format: Format | undefined, fill: (template: string) => string): string | undefined {
  return applied(format, (template) => fill(template).replace(/[^a-zA-Z\d.+-]/g, '-'));
}

export function commitDate(seconds: number, format: Format | undefined): string {
  return applied(format, (text) => formatDate(new Date(seconds * 1000), text)) ?? '';
}

/** The variables that name the branch and the commit. `count` is the version's build metadata, if it has any. */
export function commitVariables(
  version: Version,
  count: number | undefined,
  branch: string,
  sha: string,
): Record<'FullBuildMetaData' | 'FullSemVer' | 'InformationalVersion' | 'EscapedBranchName', string> {
  if (![version.major, version.minor, version.patch, version.number ?? 0].every(Number.isSafeInteger)) {
    throw new Failure(
      `A number in ${quote(formatVersion(version))} is too large to count on from. Remove the tag or the branch that it came from.`,
    );
  }
  const metadata = `${count === undefined ? '' : `${count}.`}Branch.${branch.replace(/[^a-zA-Z\d.-]/g, '-')}.Sha.${sha}`;
  return {
    EscapedBranchName: branch.replace(/[^a-zA-Z\d-]/g, '-'),
    FullBuildMetaData: metadata,
    FullSemVer: formatVersion(version) + (count === undefined ? '' : `+${count}`),
    InformationalVersion: `${formatVersion(version)}+${metadata}`,
  };
}
