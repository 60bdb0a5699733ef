import { Failure, quote } from '../../errors/failure';
import type { Reason } from '../../version/explanation';
import { formatSemVer, isLabel, numbersOf, type SemVer } from '../../version/semver';
import { apparentPrefix, prefixOption, versionAfter } from '../../version/version-tag';
import type { SchemeContext, SchemeResult } from '../scheme';
import {
  baseVersion,
  type Configured,
  configuredSuffix,
  configuredTagPrefix,
  configuredVersion,
  describeVersion,
} from './config';
import { counterTag, labelFor } from './label';

const DEFAULT_TAG_PREFIX = 'release/';
const NUGET_ORG_MAX_LENGTH = 64;

async function baseOf({ options, location }: SchemeContext): Promise<Configured<SemVer>> {
  const given = options['version-prefix'];
  const base =
    given === undefined ? await configuredVersion(location) : baseVersion({ value: given, name: "'version-prefix'" });
  if (base) return base;
  throw new Failure(
    `No version is set for ${quote(location.path)}. Add <VersionPrefix>1.0.0</VersionPrefix> to the project or to Directory.Build.props, or give 'version-prefix'.`,
  );
}

async function suffixOf({ options, location }: SchemeContext): Promise<Configured<string> | undefined> {
  if (options['version-suffix']) return { value: options['version-suffix'], name: "'version-suffix'" };
  const suffix = options['version-prefix'] ? undefined : await configuredSuffix(location);
  if (!suffix || isLabel(suffix.value)) return suffix;
  throw new Failure(
    `VersionSuffix is ${quote(suffix.value)}, which is no prerelease label. Write it like rc.1.`,
    suffix.place,
  );
}

/** The commit, where git can tell. The scheme itself needs no repository. */
async function commitOf({ location, repository, revision, options }: SchemeContext): Promise<string | undefined> {
  if (options.commit === undefined && location.top === undefined) return undefined;
  const commit = (await repository()).commitId(revision);
  return options.commit === undefined ? commit.catch(() => undefined) : commit;
}

/** The version of the tag being built, if it is a release tag. */
function taggedVersion(
  { build: { ref }, warn }: SchemeContext,
  base: Configured<SemVer>,
  tagPrefix: string,
): SemVer | undefined {
  if (ref?.kind !== 'tag') return undefined;
  const version = versionAfter(tagPrefix, ref.name);
  if (!version) {
    const prefix = apparentPrefix(ref.name);
    const noRelease = `The tag ${quote(ref.name)} is no release`;
    if (prefix !== undefined)
      warn(
        `${noRelease}, because it does not follow the prefix ${quote(tagPrefix)}. To release it, set 'tag-prefix' to ${quote(prefixOption(prefix))}.`,
      );
    else if (/\d\.\d/.test(ref.name) && ref.name.startsWith(tagPrefix))
      warn(`${noRelease}, because it holds no valid SemVer 2 version.`);
    return undefined;
  }
  const { label } = base.value;
  const keepsLabel =
    !label || version.label === label || ['.', '-'].some((mark) => version.label.startsWith(label + mark));
  if (numbersOf(version) === numbersOf(base.value) && keepsLabel) return version;
  const clash = `The tag ${quote(ref.name)} is version ${formatSemVer(version)}, but ${describeVersion(base)}.`;
  throw new Failure(
    `${clash} Change the version and tag that commit, or tag ${quote(tagPrefix + formatSemVer(base.value))}.`,
    base.place,
  );
}

function generatedLabel({ build, options, now }: SchemeContext, lead: string, reasons: Reason[]): string {
  if (!build.ref && !build.service) {
    reasons.push({ topic: 'label', text: "'local', because there is no ref and no known CI service." });
    return 'local';
  }
  const limit = options['max-length'] ?? NUGET_ORG_MAX_LENGTH;
  const ref = build.ref ?? { text: 'detached', kind: 'other', name: 'detached' };
  const counter = counterTag(build.counter.value, now);
  const { text, repairs } = labelFor(ref, counter, limit === 0 ? Infinity : limit - lead.length);
  reasons.push({ topic: 'counter', text: `${counter}, from ${build.counter.source}.` });
  reasons.push(...repairs.map((repair) => ({ topic: 'repair', text: repair })));
  return text;
}

/** `VersionPrefix`, then the ref and a counter, or a release tag's own label. */
export async function refScheme(context: SchemeContext): Promise<SchemeResult> {
  const { options, build, location } = context;
  const base = await baseOf(context);
  const reasons: Reason[] = [{ topic: 'config', text: `${describeVersion(base)}.`, place: base.place }];

  const onTag = build.ref?.kind === 'tag';
  const certain = onTag && options['version-prefix'] === undefined;
  const prefixSetting = options['tag-prefix'] === undefined ? await configuredTagPrefix(location, certain) : undefined;
  const tagPrefix = options['tag-prefix'] ?? prefixSetting?.value ?? DEFAULT_TAG_PREFIX;
  if (prefixSetting)
    reasons.push({ topic: 'config', text: `VersionTagPrefix is ${quote(tagPrefix)}.`, place: prefixSetting.place });

  const checkedOut =
    context.detailed || options.commit !== undefined || (onTag && build.refCommit)
      ? await commitOf(context)
      : undefined;
  const trusted = !onTag || checkedOut === undefined || (await context.trustsRef(checkedOut));
  const tagged = trusted ? taggedVersion(context, base, tagPrefix) : undefined;
  const suffix = await suffixOf(context);
  if (suffix)
    reasons.push({
      topic: 'label',
      text: `${quote(suffix.value)}, verbatim from ${suffix.name}.`,
      place: suffix.place,
    });

  // MSBuild joins a suffix to the prefix with a dash, also when the prefix has a label of its own.
  const lead = `${formatSemVer(base.value)}-`;
  const version = suffix
    ? lead + suffix.value
    : tagged
      ? formatSemVer(tagged)
      : lead + generatedLabel(context, lead, reasons);
  const release = tagged !== undefined && version === formatSemVer(tagged);
  const no = !trusted
    ? 'another commit than the tag is checked out'
    : tagged
      ? "the label replaces the tag's"
      : `the ref is no tag ${quote(`${tagPrefix}VERSION`)}`;
  reasons.push({
    topic: 'release',
    text: release ? 'Yes: the ref is a version tag, which is used verbatim.' : `No: ${no}.`,
  });

  const commit = checkedOut ?? build.refCommit ?? '';
  const assemblyVersion = `${numbersOf(base.value)}.0`;
  return {
    version,
    release,
    tag: tagPrefix + version,
    packageVersion: version,
    assemblyVersion,
    fileVersion: assemblyVersion,
    // As the SDK writes it.
    informationalVersion: commit ? `${version}${version.includes('+') ? '.' : '+'}${commit}` : version,
    commit,
    variables: {},
    explanation: { reasons },
    versionOfTag: (name) => versionAfter(tagPrefix, name),
  };
}
