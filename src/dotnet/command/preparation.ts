import { shownPath } from '../../errors/describe';
import { Failure, quote, UsageFailure } from '../../errors/failure';
import type { FileWrite } from '../../files/write';
import { variable } from '../../host/host';
import { chooseReporters } from '../../reporters/choice';
import type { Reporter } from '../../reporters/reporter';
import { Disagreement } from '../../msbuild/location';
import type { Resolution } from '../../version/resolution';
import { givenProperty } from '../../msbuild/invocation';
import { readerFor } from '../../msbuild/project';
import { stampsOnBuild } from '../version-file/build-stamps';
import { withReferences } from '../../msbuild/references';
import type { BuildResolvers } from '../../resolver/build-resolvers';
import { projectVersion } from '../version-file/values';
import { HOOK_PROPERTY, hookText } from '../version-file/text';
import { agreedVersion, type Plan, planVersions } from '../../resolver/plan';
import type { Call } from './call';
import { checkSdk } from './sdk';

/** The switches with which a project keeps a scheme's tool from setting Version, or the PackageVersion that follows it. */
const OPT_OUTS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  tags: { MinVerSkip: 'true' },
  flow: { DisableGitVersionTask: 'true', UpdateVersionProperties: 'false', UseFullSemVerForNuGet: 'false' },
};

/** All that a dotnet command needs to build with the version. */
export interface Preparation {
  /** The version to report. Undefined when the projects that were named have no one version. */
  readonly headline: Resolution | undefined;
  /** The version that the projects which were named get. It differs from `headline` where `path` is another project. */
  readonly built: Resolution | undefined;
  readonly reporters: readonly Reporter[];
  /** A line for each project, where they differ. */
  readonly listing: readonly string[];
  /** The value for `-p:Version`, which reaches every project. */
  readonly version: string | undefined;
  readonly hook: string;
  readonly stamps: readonly FileWrite[];
}

function commonVersion({ shared, projects }: Plan): string | undefined {
  if (!shared) return undefined;
  const optedOut = Object.entries(OPT_OUTS[shared.scheme] ?? {}).some(([name, off]) =>
    projects.some(({ property }) => property(name)?.toLowerCase() === off),
  );
  return optedOut ? undefined : projectVersion(shared);
}

/** Resolves every project that a command builds. It writes nothing. */
export async function prepare(call: Call, resolvers: BuildResolvers): Promise<Preparation> {
  const { globals } = call;
  if (globals.version !== undefined) {
    throw new UsageFailure(
      `The dotnet arguments set Version to ${quote(globals.version)}, which would contradict the version that is reported. Remove it, and use 'version-prefix' and 'version-suffix'.`,
    );
  }
  const base = resolvers.with({ globals });
  const { options, host } = base;
  const { certain, possible } = withReferences(call.projects, call.candidates, readerFor(base.inputs), host.cwd);
  const plan = await planVersions([...certain, ...possible], resolvers, () => ({ globals })).catch((error: unknown) => {
    // An earlier line may yet create the project, so its absence alone is no failure.
    if (!(error instanceof Disagreement) || call.vacant.length === 0) throw error;
    throw new Failure(
      `'dotnet ${call.verb}' finds no project or solution at ${call.vacant.map((word) => quote(word)).join(' or ')}. Name one that exists.`,
    );
  });
  for (const { file, outcome } of plan.projects)
    if (outcome instanceof Failure && certain.includes(file)) throw outcome;

  const named = plan.projects.filter(({ file }) => call.projects.length === 0 || call.projects.includes(file));
  const ofPath = async (): Promise<Resolution | undefined> => {
    try {
      return await resolvers.resolve(options.path ?? '.', { globals });
    } catch (error) {
      if (error instanceof Disagreement) return undefined;
      throw error;
    }
  };
  const built = agreedVersion(named) ?? plan.shared;
  const headline = options.path === undefined ? built : await ofPath();

  const isSet = (name: string, value: string): boolean =>
    [givenProperty(base.inputs, name), ...named.map(({ property }) => property(name))].some(
      (given) => given?.toLowerCase() === value,
    );
  const silent = headline?.scheme === 'flow' && isSet('WriteVersionInfoToBuildLog', 'false');
  const listed = plan.shared ? [] : plan.projects.filter(({ outcome }) => !(outcome instanceof Failure));
  const version = commonVersion(plan);
  if (version === undefined || plan.shared?.scheme !== 'ref') checkSdk(host.cwd);
  return {
    headline,
    built,
    reporters: chooseReporters(options.reporters, silent ? undefined : base.build.service?.id, (name) =>
      isSet(name, 'true'),
    ),
    listing: listed.map(
      ({ file, outcome }) =>
        `${shownPath(file, host.cwd)}: ${outcome && 'version' in outcome ? outcome.version : 'no version config'}`,
    ),
    version,
    hook: hookText(plan, 'warn', globals[HOOK_PROPERTY.toLowerCase()] ?? variable(host.env, HOOK_PROPERTY)),
    stamps: /^(clean|restore)$/.test(call.verb) ? [] : stampsOnBuild(plan),
  };
}
