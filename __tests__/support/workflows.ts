import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { parse } from 'yaml';
import { projectRoot, scratch } from './scratch';

let parser;

/** GitHub's parser is published in a form that only a bundler can load. */
function parserScript() {
  const contents = `
    import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
    const content = require('node:fs').readFileSync(0, 'utf8');
    const { context } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter());
    console.log(JSON.stringify(context.errors.getErrors().map((error) => error.message)));`;
  const outfile = join(scratch(), 'parse.cjs');
  buildSync({
    stdin: { contents, resolveDir: projectRoot },
    bundle: true,
    platform: 'node',
    outfile,
    logLevel: 'error',
  });
  return outfile;
}

/** What GitHub's own parser finds wrong with a workflow, and any input of this action that does not exist. */
export function workflowProblems(text) {
  const problems = JSON.parse(
    execFileSync(process.execPath, [(parser ??= parserScript())], { input: text }).toString(),
  );
  if (problems.length > 0) return problems;
  const { inputs } = parse(readFileSync(join(projectRoot, 'action.yml'), 'utf8'));
  return Object.values<{ steps }>(parse(text).jobs)
    .flatMap((job) => job.steps ?? [])
    .filter(({ uses }) => uses === './' || uses?.includes('/versioning-action@'))
    .flatMap((step) => Object.keys(step.with ?? {}).filter((name) => !(name in inputs)))
    .map((name) => `The action has no input '${name}'`);
}
