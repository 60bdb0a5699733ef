import type { Reporter } from './reporter';
import { appendToNamedFile, plainAssignments } from './variable-file';

// https://support.atlassian.com/bitbucket-cloud/docs/variable-sharing/
export const bitbucket: Reporter = {
  id: 'bitbucket',
  report: (resolution, host) =>
    appendToNamedFile('BITBUCKET_PIPELINES_VARIABLES_PATH', plainAssignments(resolution, host), host),
};
