import { appendFileSync } from 'node:fs';
import { Failure, messageOf } from '../errors/failure';
import { namedValues } from '../resolver/named-values';
import type { NamedValue } from '../version/resolution';
import type { Reporter } from './reporter';

/** The runner reads these files with no escaping, so a value with line breaks needs a delimiter that it does not hold. */
function entry([name, value]: NamedValue): string {
  if (!/[\r\n]/.test(value)) return `${name}=${value}\n`;
  let delimiter = 'END';
  while (value.includes(delimiter)) delimiter += `_${delimiter.length}`;
  return `${name}<<${delimiter}\n${value}\n${delimiter}\n`;
}

// https://docs.github.com/actions/reference/workflows-and-actions/workflow-commands#environment-files
export const github: Reporter = {
  id: 'github',
  property: 'SetGitHubActionsVersion',
  report(resolution, { env, log }) {
    const file = env.GITHUB_OUTPUT;
    if (!file) {
      log.warn('GITHUB_OUTPUT is not set, so the github reporter has nowhere to write the outputs.');
      return;
    }
    try {
      appendFileSync(file, namedValues(resolution).map(entry).join(''));
    } catch (error) {
      throw new Failure(`Cannot write the step outputs: ${messageOf(error)}. Check GITHUB_OUTPUT.`, { file });
    }
  },
};
