import { orFailure, quote } from '../errors/failure';
import { ShallowBoundary } from '../git/read/shallow-boundary';
import type { Host } from '../system/host';
import { cached } from '../system/cache';
import { SCHEMES } from '../schemes/list';
import type { Calculation, ProjectContext, SchemeContext, SchemeResult } from '../schemes/scheme';
import { type Reason, shortId } from '../version/explanation';
import type { Resolution, Warning } from '../version/resolution';
import type { Choice } from './choice';
import type { Clones } from './clones';
import { lengthWarnings, madeValid, withReleaseRule, withSuffix } from './shared-rules';
import { NO_TAG_FACTS, tagFacts } from './version-tags';

export interface Thoroughness {
  /** False when only `version` will be shown. */
  readonly detailed?: boolean;
  /** True when many projects will be resolved. */
  readonly many?: boolean;
  /** True when the run will ask for the version of `path`, so that git can be started first of all. */
  readonly resolvesPath?: boolean;
  /** True when the run looks its packages up, so that `VersioningFeed` applies. */
  readonly usesFeed?: boolean;
  /** True when the run works from earlier releases, so that it must know every version tag. */
  readonly usesReleases?: boolean;
}

/** The messages that a calculation has collected. They are cleared when it runs again. */
interface Remarks {
  readonly warnings: Warning[];
  /** The commit being versioned, if the run was started for another. */
  otherCommit?: string;
}

/** Runs a scheme: fetches the history that it needs, and applies the rules that all schemes share. */
export class Calculator {
  private readonly results = new Map<string, Promise<Resolution>>();

  constructor(
    private readonly host: Host,
    private readonly clones: Clones,
    readonly thoroughness: Thoroughness,
  ) {}

  async resolve(choice: Choice, calculation: Calculation, project: ProjectContext): Promise<Resolution> {
    const options = {
      ...calculation.options,
      ...project.options,
      ...(choice.fixed && { 'version-suffix': undefined }),
    };
    const key = JSON.stringify([choice.scheme, project.location.top, calculation.path, calculation.settings, options]);
    const resolution = await cached(this.results, key, () =>
      this.calculate(choice, calculation, { ...project, options }),
    );
    const { explanation } = resolution;
    const why = { topic: 'scheme', text: `${choice.scheme}, because ${choice.why}.`, place: choice.place };
    return { ...resolution, explanation: { ...explanation, reasons: [why, ...explanation.reasons] } };
  }

  /** Starts git for a calculation that will probably be needed. Whatever fails here is reported if the calculation runs. */
  async readAhead(calculation: Calculation, project: ProjectContext): Promise<void> {
    const context = this.contextFor(
      { ...project, options: { ...calculation.options, ...project.options } },
      { warnings: [] },
    );
    if (calculation.readAhead)
      await orFailure(context.clone().then((clone) => calculation.readAhead?.(clone, context)));
  }

  private async calculate({ scheme }: Choice, calculation: Calculation, project: ProjectContext): Promise<Resolution> {
    const {
      options,
      location,
      run: { ref, refCommit = '' },
    } = project;
    const { history } = SCHEMES[scheme];
    const remarks: Remarks = { warnings: [] };
    const context = this.contextFor(project, remarks);
    await this.readAhead(calculation, project);
    if (history === 'everything') await (await context.clone()).requireEverything();
    const computed = await deepeningAsNeeded(calculation, context, remarks);

    const given = options['version-suffix'];
    const suffix = given === undefined ? computed.suffix : { value: given, name: "'version-suffix'" };
    const result = withReleaseRule(madeValid(withSuffix(computed, suffix)), ref, suffix !== undefined);
    const warnings = [...remarks.warnings, ...lengthWarnings(result, options['max-length'])];
    if (remarks.otherCommit !== undefined) {
      const effect = result.release
        ? "is ignored. What is checked out makes a release by itself. If that is meant, give its ref in 'ref'"
        : "makes no release. If it should, give it in 'ref'";
      warnings.unshift({
        text: `The run is for ${quote(ref?.text ?? '')} at ${shortId(refCommit)}, but ${shortId(remarks.otherCommit)} is being versioned, so that ref ${effect}.`,
      });
    }

    // A scheme that needs no history reads tags only in a run that may publish.
    const mayPublish = result.release || options.feed !== undefined;
    const { usesReleases = false } = this.thoroughness;
    const readsTags = usesReleases || (context.detailed && (history !== 'none' || mayPublish));
    const facts = readsTags ? await tagFacts(context, result, usesReleases, warnings) : NO_TAG_FACTS;
    const fetched = location.top === undefined || history === 'none' ? [] : (await context.clone()).fetched;
    const reasons: Reason[] = [
      {
        topic: 'ref',
        text: ref ? `${ref.text}, from ${ref.source}.` : result.ref ? `${result.ref}, from HEAD.` : 'None.',
      },
      ...result.explanation.reasons,
      ...(fetched.length > 0 ? [{ topic: 'fetched', text: `${fetched.join('; ')}.` }] : []),
    ];
    const { version, release, tag, packageVersion, assemblyVersion, fileVersion, informationalVersion, commit } =
      result;
    return {
      ...{ scheme, version, release, tag, packageVersion, assemblyVersion, fileVersion, informationalVersion, commit },
      keepsBuildNumber: result.keepsBuildNumber,
      variables: result.variables,
      ref: ref?.text ?? result.ref ?? '',
      ...facts,
      explanation: { ...result.explanation, reasons },
      warnings,
    };
  }

  private contextFor(project: ProjectContext, remarks: Remarks): SchemeContext {
    const { host, thoroughness } = this;
    const clone: SchemeContext['clone'] = () => this.clones.of(project);
    const repository: SchemeContext['repository'] = async () => (await clone()).repository;
    const trustsRef = async (commit: string): Promise<boolean> => {
      const { refCommit } = project.run;
      // A service may give the id of an annotated tag.
      if (!refCommit || commit.startsWith(refCommit) || (await (await repository()).findCommit(refCommit)) === commit)
        return true;
      remarks.otherCommit = commit;
      return false;
    };
    return {
      ...project,
      ...{ clone, repository, trustsRef, now: host.now, env: host.env },
      warn: (text, place) => void remarks.warnings.push({ text, place }),
      revision: project.options.commit ?? 'HEAD',
      detailed: thoroughness.detailed ?? true,
      many: thoroughness.many ?? false,
    };
  }
}

/** Runs a calculation, and again after each deepening of a shallow clone, until it no longer reaches the boundary. */
async function deepeningAsNeeded(
  calculation: Calculation,
  context: SchemeContext,
  remarks: Remarks,
): Promise<SchemeResult> {
  for (;;) {
    remarks.warnings.length = 0;
    try {
      return await calculation.compute(context);
    } catch (error) {
      if (!(error instanceof ShallowBoundary)) throw error;
      await (await context.clone()).deepen(context.revision, error);
    }
  }
}
