// https://gitversion.net/docs/reference/variables
import { Failure, quote } from '../../errors/failure';
import { shortId } from '../../version/explanation';
import type { Outcome } from './calculation';
import type { AssemblyScheme } from './config/keys';
import type { Format } from './config/values';
import { formatDate } from './formats/dates';
import { TemplateFault } from './formats/fault';
import { type Environment, fillTemplate } from './formats/template';
import type { Situation } from './situation';
import { formatNumbers, formatPrerelease, formatVersion, type Version } from './version';

/** GitVersion's 28 variables, as its JSON has them. */
export type FlowVariables = Readonly<Record<string, string | number | null>> &
  Readonly<Record<'SemVer' | 'FullSemVer' | 'InformationalVersion' | 'AssemblySemVer' | 'AssemblySemFileVer', string>>;

export interface Workspace {
  readonly uncommittedChanges: number;
  readonly environment: Environment;
}

const NUMBERS_KEPT = { None: 0, Major: 1, MajorMinor: 2, MajorMinorPatch: 3, MajorMinorPatchTag: 4 };

function assemblyVersion({ major, minor, patch, number = 0 }: Version, scheme: AssemblyScheme = 'None'): string | null {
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

export function variablesOf(
  outcome: Outcome,
  { history: { graph }, config: { root }, rules, current, commit }: Situation,
  workspace: Workspace,
): FlowVariables {
  const { version, source, counted, showsCount } = outcome;
  if (![version.major, version.minor, version.patch, version.number ?? 0].every(Number.isSafeInteger)) {
    throw new Failure(
      `A number in ${quote(formatVersion(version))} is too large to count on from. Remove the tag or the branch that it came from.`,
    );
  }
  const prerelease = formatPrerelease(version);
  const sha = graph.idOf(commit);
  const count = showsCount ? counted.length : null;
  const metadata = `${count === null ? '' : `${count}.`}Branch.${current.name.short.replace(/[^a-zA-Z\d.-]/g, '-')}.Sha.${sha}`;
  const weight = rules.completed(rules.settingsFor(current.name))['pre-release-weight'] ?? 0;
  const fileVersion = assemblyVersion(version, root['assembly-file-versioning-scheme']);
  const plain = {
    AssemblySemVer: assemblyVersion(version, root['assembly-versioning-scheme']),
    BranchName: current.name.short,
    BuildMetaData: count,
    CommitDate:
      applied(root['commit-date-format'], (text) => formatDate(new Date(graph.timeOf(commit) * 1000), text)) ?? '',
    CommitsSinceVersionSource: counted.length,
    EscapedBranchName: current.name.short.replace(/[^a-zA-Z\d-]/g, '-'),
    FullBuildMetaData: metadata,
    FullSemVer: formatVersion(version) + (count === null ? '' : `+${count}`),
    InformationalVersion: `${formatVersion(version)}+${metadata}`,
    Major: version.major,
    MajorMinorPatch: formatNumbers(version),
    Minor: version.minor,
    Patch: version.patch,
    PreReleaseLabel: version.label,
    PreReleaseLabelWithDash: version.label && `-${version.label}`,
    PreReleaseNumber: version.number ?? null,
    PreReleaseTag: prerelease,
    PreReleaseTagWithDash: prerelease && `-${prerelease}`,
    SemVer: formatVersion(version),
    Sha: sha,
    ShortSha: shortId(sha),
    UncommittedChanges: workspace.uncommittedChanges,
    VersionSourceDistance: counted.length,
    // Version 6.8 forgets the increment once it has chosen the winner, and always prints this.
    VersionSourceIncrement: 'None',
    VersionSourceSemVer: formatVersion(outcome.base),
    VersionSourceSha: source === undefined ? null : graph.idOf(source),
    WeightedPreReleaseNumber:
      version.number === undefined ? (root['tag-pre-release-weight'] ?? 0) : version.number + weight,
  };

  // In a format, a missing number is empty text and takes no fallback, and the file version has another name.
  const named = {
    ...plain,
    BuildMetaData: count ?? '',
    PreReleaseNumber: version.number ?? '',
    AssemblyFileSemVer: fileVersion,
  };
  const placeholders = new Map(
    Object.entries(named).map(([name, value]) => [name, value === null ? null : String(value)]),
  );
  const filled = (format: Format | undefined): string | undefined =>
    applied(format, (text) => fillTemplate(text, placeholders, workspace.environment).replace(/[^a-zA-Z\d.+-]/g, '-'));
  return {
    AssemblySemFileVer: filled(root['assembly-file-versioning-format']) ?? fileVersion ?? '',
    ...plain,
    AssemblySemVer: filled(root['assembly-versioning-format']) ?? plain.AssemblySemVer ?? '',
    InformationalVersion: filled(root['assembly-informational-format']) ?? plain.InformationalVersion,
    VersionSourceSha: plain.VersionSourceSha ?? '',
  };
}
