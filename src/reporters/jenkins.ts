import { environmentValues } from '../resolver/named-values';
import type { Reporter } from './reporter';
import { writeInWorkspace } from './variable-file';

/** ASCII alone, so that it reads the same as Latin-1 and as UTF-8. */
function escape(value: string): string {
  return value.replace(/^ |\\|[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Jenkins takes no values from a step, but a pipeline can read a Java properties file. */
export const jenkins: Reporter = {
  id: 'jenkins',
  report(resolution, host) {
    const lines = environmentValues(resolution).map(([name, value]) => `${name}=${escape(value)}\n`);
    return writeInWorkspace('WORKSPACE', 'versioning.properties', lines.join(''), host);
  },
};
