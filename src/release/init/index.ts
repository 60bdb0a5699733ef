import { basename, dirname, join } from 'node:path';
import { shownPath } from '../../system/shown-paths';
import { quote, UsageFailure } from '../../errors/failure';
import { writesFor } from '../../system/files/edits';
import { entriesOf } from '../../system/files/lookup';
import { writeFiles } from '../../system/files/write';
import { inert } from '../../system/inert-text';
import { existingPath } from '../../system/paths';
import { SCHEMES } from '../../schemes/list';
import type { NewFile } from '../../schemes/release-commands';
import type { SchemeName } from '../../version/resolution';
import type { ReleaseProject } from '../project';
import { howToKeepScheme, howToRelease, whatIsShipped, whatTheServiceNeeds } from './advice';
import { jobFor, type Layout } from './job';
import { missingPrefixes } from './monorepo';
import { PIPELINES, type PipelineService } from './pipelines';
import { askScheme } from './question';
import { type InitSurvey, surveyOf } from './survey';

export interface InitRequest {
  readonly service: PipelineService | 'none' | undefined;
  readonly dryRun: boolean;
}

/** The schemes in use, the options that the pipeline needs for them, and a sentence on why. */
interface SchemeChoice {
  readonly schemes: readonly [SchemeName, ...SchemeName[]];
  readonly options?: { readonly scheme?: SchemeName; readonly 'tag-prefix'?: string };
  readonly text: string;
}

function monorepoSchemes({ options, choice }: ReleaseProject, { groups, packages }: Layout): SchemeChoice {
  if (options['tag-prefix'] !== undefined)
    throw new UsageFailure(
      "These projects have versions of their own, so each needs its own prefix. Remove 'tag-prefix'.",
    );
  const text = `This is a monorepo: its projects have ${groups.length} separate versions.`;
  // Under `ref`, each package would need a tag pushed by hand, in the order of their dependencies.
  const isPlain = choice.source === 'property' && groups.every(({ scheme }) => scheme === 'ref');
  if (isPlain && packages.length > 0) return { schemes: ['project'], options: { scheme: 'project' }, text };
  return { schemes: [choice.scheme, ...groups.map(({ scheme }) => scheme)], text };
}

async function singleScheme(
  { choice, options, host }: ReleaseProject,
  { latestTag }: InitSurvey,
): Promise<SchemeChoice> {
  if (choice.standing !== undefined || (options.scheme ?? 'auto') !== 'auto')
    return { schemes: [choice.scheme], text: `The scheme is ${choice.scheme}, because ${choice.why}.` };
  const suggested = latestTag === undefined ? 'height' : 'tags';
  const scheme = await askScheme(host, suggested);
  // No scheme finds such tags without being told.
  const prefix = latestTag?.startsWith('release/') ? { 'tag-prefix': options['tag-prefix'] ?? 'release/' } : {};
  if (scheme !== suggested)
    return { schemes: [scheme], options: { ...prefix, scheme }, text: `The scheme is ${scheme}, as you chose.` };
  const why =
    latestTag === undefined
      ? 'which gives each commit its own version'
      : `which needs none, because there are tags such as ${latestTag}`;
  const text = `There is no version config. The suggested scheme is ${scheme}, ${why}. For another, give --scheme.`;
  return { schemes: [scheme], options: prefix, text };
}

/** Whether the name exists in any letter case. A broken symbolic link counts too. */
function isTaken(file: string): boolean {
  const folder = existingPath(dirname(file));
  const name = basename(file).toLowerCase();
  return folder !== undefined && entriesOf(folder).some((entry) => entry.name.toLowerCase() === name);
}

/** Writes what is missing of a config and a pipeline. To a file that exists it only adds a monorepo's tag prefix. */
export async function init(project: ReleaseProject, layout: Layout, request: InitRequest): Promise<void> {
  const { location, host } = project;
  const { dryRun } = request;
  const survey = await surveyOf(project);
  const isMonorepo = layout.groups.length > 1;
  const { schemes, options, text } = isMonorepo
    ? monorepoSchemes(project, layout)
    : await singleScheme(project, survey);
  const commands = await SCHEMES[schemes[0]].releaseCommands();
  const config = isMonorepo ? undefined : await commands.missingConfig(project, survey);
  const files: NewFile[] = typeof config === 'object' ? [config] : [];
  const prefixes = isMonorepo ? await missingPrefixes(layout.groups, survey.tags, host.cwd) : [];

  const { mainBranch } = survey;
  const service = request.service ?? survey.service;
  const hasPackages = layout.packages.length > 0 || layout.applications.length === 0;
  const hasTags = survey.tags.length > 0;
  const advice = howToRelease(schemes, { hasPackages, hasTags, mainBranch, start: files[0] && survey.start });
  if (project.options.feed !== undefined && (service === 'none' || !hasPackages))
    throw new UsageFailure("'feed' is for a pipeline that pushes packages, and none is written here. Remove it.");
  if (service !== 'none') {
    const { file, write } = PIPELINES[service];
    const chosen = { ...project, options: { ...project.options, ...options } };
    const job = await jobFor(chosen, { ...layout, schemes, hasPackages, mainBranch });
    files.push({ file: join(location.top ?? location.folder, file), content: write(job) });
    advice.unshift(...whatIsShipped(layout));
    advice.push(...whatTheServiceNeeds(service, job));
  }
  const fresh = files.filter(({ file }) => !isTaken(file));
  const writes = [...fresh, ...writesFor(prefixes.flatMap(({ edits }) => edits))];
  if (!dryRun) {
    writeFiles(writes);
    if ((await layout.localScheme()) !== schemes[0]) advice.push(howToKeepScheme(schemes[0]));
  }

  if (location.top === undefined)
    host.log.warn(`${quote(location.folder)} is in no git repository. Run 'git init' there, or set 'path' to a clone.`);
  host.log.info(text);
  if (typeof config === 'string') host.log.info(config);
  for (const { edits, text: what } of prefixes)
    host.log.info(`${edits.length === 0 ? 'Add' : dryRun ? 'Would add' : 'Added'} ${what}.`);
  for (const wanted of files) {
    const shown = shownPath(wanted.file, host.cwd);
    const kept = !fresh.includes(wanted);
    host.log.info(kept ? `Kept ${shown}. A new one would hold:` : dryRun ? `Would write ${shown}:` : `Wrote ${shown}.`);
    if (kept || dryRun) host.print(inert(wanted.content));
  }
  for (const sentence of advice) host.log.info(sentence);
  if (!dryRun && writes.length > 0)
    host.log.info(
      isMonorepo
        ? "Commit that. A changed project needs a new version, so if these are published, run 'versioning bump' too."
        : "Commit that, and then see the version with 'versioning explain'.",
    );
}
