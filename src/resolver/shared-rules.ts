import { Failure, quote } from '../errors/failure';
import { checkAssemblyVersion } from '../version/limits';
import { parseSemVer, repairedVersion } from '../version/semver';
import type { SchemeResult } from '../schemes/scheme';

function because(result: SchemeResult, topic: string, text: string): SchemeResult {
  return {
    ...result,
    explanation: { ...result.explanation, reasons: [...result.explanation.reasons, { topic, text }] },
  };
}

/** Puts `version-suffix` in place of the label that a history scheme gave. The tool's own variables stay as they are. */
export function withSuffix(result: SchemeResult, suffix: string | undefined): SchemeResult {
  if (suffix === undefined) return result;
  const relabel = (version: string): string =>
    version.replace(/(\d+\.\d+\.\d+(?:\.\d+)?)(-[^+]*)?/, (_, numbers: string) => `${numbers}-${suffix}`);
  const relabelled = {
    ...result,
    version: relabel(result.version),
    tag: relabel(result.tag),
    packageVersion: relabel(result.packageVersion),
    informationalVersion: relabel(result.informationalVersion),
  };
  return because(relabelled, 'label', `${quote(suffix)}, verbatim from 'version-suffix'.`);
}

/** Some tools give versions that SemVer or the compiler refuses. Those are repaired or refused here, for every scheme. */
export function madeValid(result: SchemeResult): SchemeResult {
  checkAssemblyVersion(result.assemblyVersion);
  const packageVersion = repairedVersion(result.packageVersion);
  if (parseSemVer(result.version)) return { ...result, packageVersion };
  const version = repairedVersion(result.version);
  if (!parseSemVer(version))
    throw new Failure(
      `The config gives the version ${quote(result.version)}, which is not valid SemVer 2. Correct the config.`,
    );
  const tag = result.tag.replace(result.version, () => version);
  return because(
    { ...result, version, packageVersion, tag },
    'repair',
    `${quote(result.version)} is not valid SemVer 2, so it became ${quote(version)}.`,
  );
}
