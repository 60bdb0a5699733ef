import { readVariables } from './run-variables';
import type { Service } from './service';

// https://github.com/gitlabhq/gitlabhq/blob/master/doc/ci/variables/predefined_variables.md
export const gitlab: Service = {
  id: 'gitlab',
  name: 'GitLab CI/CD',
  detect: (env) => env.GITLAB_CI === 'true',
  read: readVariables({
    // The second is for a GitHub repository that is built on GitLab.
    pullRequest: ['CI_MERGE_REQUEST_IID', 'CI_EXTERNAL_PULL_REQUEST_IID'],
    event: 'CI_PIPELINE_SOURCE',
    tag: 'CI_COMMIT_TAG',
    branch: 'CI_COMMIT_BRANCH',
    counter: 'CI_PIPELINE_IID',
    commit: 'CI_COMMIT_SHA',
  }),
  fullClone: "Add this to .gitlab-ci.yml:\n  variables:\n    GIT_DEPTH: '0'",
  gitHost: ({ CI_SERVER_URL: url, CI_JOB_TOKEN: token }) => (url ? { url, user: 'gitlab-ci-token', token } : undefined),
  workspace: (env) => env.CI_PROJECT_DIR,
};
