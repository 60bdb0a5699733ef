import * as core from '@actions/core';
import { messageOf } from '../errors/failure';
import { withSubjects } from '../resolver/commit-subjects';
import { explanationHtml, projectsHtml } from '../explain/summary';
import { inertJson } from '../host/inert-text';
import { report, reportersOf } from '../reporters/report';
import type { Resolver } from '../resolver/resolver';
import { namedValues } from '../resolver/named-values';
import type { Resolution } from '../version/resolution';
import { toSaved } from '../resolver/saved-format';
import { applyGitVersionInputs } from './gitversion';
import { applyNerdbankInputs } from './nerdbank';

async function writeSummary({ options, host }: Resolver, html: () => Promise<string> | string): Promise<void> {
  if (options.summary === false || !host.env.GITHUB_STEP_SUMMARY) return;
  try {
    await core.summary.addRaw(await html(), true).write();
  } catch (error) {
    host.log.warn(`The job summary was not written: ${messageOf(error)}`);
  }
}

/** Sets the step's outputs, whichever reporters are chosen, and runs the other reporters. */
export async function publishVersion(resolver: Resolver): Promise<Resolution> {
  const { options, host } = resolver;
  const reporters = (await reportersOf(resolver)).filter(({ id }) => id !== 'github');
  const resolution = await resolver.resolve();
  for (const [name, value] of namedValues(resolution)) core.setOutput(name, value);
  core.setOutput('json', inertJson(toSaved(resolution)));
  applyNerdbankInputs(resolution, options);
  applyGitVersionInputs(resolution, options, host.cwd);
  await report(resolution, resolver, reporters);
  await writeSummary(resolver, async () =>
    explanationHtml(
      resolution.version,
      await withSubjects(resolution, resolver),
      host.env.GITHUB_WORKSPACE ?? host.cwd,
    ),
  );
  return resolution;
}

export async function publishProjects(resolver: Resolver): Promise<void> {
  const projects = await resolver.list();
  core.setOutput('projects', inertJson(projects.map(toSaved)));
  for (const { path, version } of projects) resolver.host.log.info(`${path}: ${version}`);
  await writeSummary(resolver, () => projectsHtml(projects));
}
