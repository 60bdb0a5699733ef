import { Failure } from '../errors/failure';
import type { Reporter } from './reporter';
import { plainAssignments, writeInWorkspace } from './variable-file';

const MAX_REPORT_BYTES = 5 * 1024;

/**
 * A report may hold 20 variables, so a scheme's own are left out.
 * https://github.com/gitlabhq/gitlabhq/blob/master/doc/ci/variables/dotenv_variables.md
 */
export const gitlab: Reporter = {
  id: 'gitlab',
  async report(resolution, host) {
    const content = plainAssignments(resolution, host);
    const size = Buffer.byteLength(content);
    if (size > MAX_REPORT_BYTES) {
      throw new Failure(
        `The dotenv report would have ${size} bytes, and GitLab takes ${MAX_REPORT_BYTES}. Shorten the version, or set 'reporters' to none.`,
      );
    }
    await writeInWorkspace('CI_PROJECT_DIR', 'versioning.env', content, host);
  },
};
