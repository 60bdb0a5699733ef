import type { Reporter } from './reporter';
import { appendToNamedFile, shellExports } from './variable-file';

/** Bash sources this file at the start of each later step of the job. */
export const circleci: Reporter = {
  id: 'circleci',
  report: (resolution, host) => appendToNamedFile('BASH_ENV', shellExports(resolution), host),
};
