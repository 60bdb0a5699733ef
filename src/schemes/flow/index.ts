import { Failure, quote } from '../../errors/failure';
import { uncommittedChanges } from '../../git/read/work-tree';
import { variable } from '../../host/host';
import { shortId } from '../../version/explanation';
import { parseSemVer, repairedVersion, withoutMetadata } from '../../version/semver';
import type { Calculation, ProjectContext, SchemeContext, SchemeResult } from '../scheme';
import { calculate, outcomeOfTag } from './calculation';
import { configFileOf, loadConfig } from './config/loading';
import { readAhead, readFacts } from './facts';
import type { Environment } from './formats/template';
import { msbuildOptions } from './msbuild-options';
import { NO_BRANCH, prefixedVersion } from './names';
import { releaseTagPrefix } from './release-tag';
import { Rules } from './rules';
import { type Facts, type Situation, situationOf } from './situation';
import type { VersionTag } from './tags';
import { variablesOf } from './variables';
import { formatNumbers, formatVersion } from './version';

/** Projects that share a config file share the work. */
export function configure(context: ProjectContext): Calculation {
  const options = msbuildOptions(context);
  const file = configFileOf({ ...context, options: { ...options, ...context.options } });
  return { settings: [file, options], options, readAhead, compute: (context) => resolveFlow(context, file) };
}

async function resolveFlow(context: SchemeContext, file: string | undefined): Promise<SchemeResult> {
  const repository = await context.repository();

  const changes = context.detailed ? uncommittedChanges(repository) : 0;
  const environment = environmentOf(context);
  const config = await loadConfig(file, context);
  const facts = await readFacts(context, new Rules(config, environment));
  const { history, checkout } = facts;
  const head = history.graph.idOf(checkout.head);

  const trigger = await triggeringTag(context, facts);
  const situation = trigger
    ? { ...situationOf({ ...facts, isIgnored: () => false }), commit: checkout.head }
    : situationOf(facts);
  if (!trigger) checkChoices(facts, situation, context);
  const outcome = trigger ? outcomeOfTag(trigger, checkout.head) : calculate(situation);
  const variables = variablesOf(outcome, situation, { uncommittedChanges: await changes, environment });
  for (const [label, why] of facts.rules.unfilledLabels) {
    context.warn(
      `The label ${quote(label)} is used as it is written, because ${why}. Name a group of the branch's 'regex', or give a fallback.`,
    );
  }

  const isOwnTag = outcome.tag?.commit === checkout.head && formatVersion(outcome.tag.version) === variables.SemVer;
  const tagOf = (version: string): string =>
    releaseTagPrefix(isOwnTag ? [outcome.tag] : facts.tags, config) + withoutMetadata(version);
  const numbers = `${formatNumbers(outcome.version)}.0`;
  return {
    version: variables.FullSemVer,
    release: trigger !== undefined || (isOwnTag && (await context.trustsRef(head))),
    tag: isOwnTag ? outcome.tag.name : tagOf(repairedVersion(variables.SemVer)),
    packageVersion: variables.SemVer,
    // The scheme None leaves these to the SDK, which takes them from the version.
    assemblyVersion: variables.AssemblySemVer || numbers,
    fileVersion: variables.AssemblySemFileVer || numbers,
    informationalVersion: variables.InformationalVersion,
    commit: head,
    keepsBuildNumber: config.root['update-build-number'] === false,
    ref: situation.current.name === NO_BRANCH ? undefined : situation.current.name.full,
    variables,
    explanation: context.detailed ? (await import('./explanation')).explain(outcome, situation, file) : { reasons: [] },
    tagOf,
    versionOfTag: (name) => {
      const version = prefixedVersion(name, config);
      return version && parseSemVer(formatVersion(version));
    },
  };
}

/** For the config's `{env:NAME}` placeholders. A name that is withheld must not pass for one that is not set. */
function environmentOf({ env }: SchemeContext): Environment {
  return (name) =>
    Object.hasOwn(env, name) ? env[name] : process.platform === 'win32' ? variable(env, name) : undefined;
}

/** The version tag that started the build. It gives the version, whatever the branch and `ignore` would. */
async function triggeringTag(
  { run: { ref }, trustsRef }: SchemeContext,
  { rules, history, checkout }: Facts,
): Promise<VersionTag | undefined> {
  if (ref?.kind !== 'tag') return undefined;
  const version = prefixedVersion(ref.name, rules.config);
  return version && (await trustsRef(history.graph.idOf(checkout.head)))
    ? { name: ref.name, version, commit: checkout.head }
    : undefined;
}

/** Speaks up where the branch or the commit that gets the version is not the one that a user would expect. */
function checkChoices(
  { history: { graph }, checkout, isIgnored }: Facts,
  { commit, tags }: Situation,
  { warn }: SchemeContext,
): void {
  const head = shortId(graph.idOf(checkout.head));
  if (checkout.rivals.length > 1 && tags.on(commit).length === 0) {
    throw new Failure(
      `The commit ${head} is the tip of ${quote(checkout.rivals.join(', '))}, and the build names none of them. Give one in 'ref'.`,
    );
  }
  if (commit !== checkout.head && !isIgnored(checkout.head)) {
    const newer = shortId(graph.idOf(commit));
    warn(
      `${head} is dated before its ancestor ${newer}, so it gets that commit's version, as in GitVersion. Make a new commit, with the clock set right.`,
    );
  }
}
