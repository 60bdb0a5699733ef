import { readVariables } from './run-variables';
import type { Service } from './service';

// https://github.com/circleci/circleci-docs/blob/main/docs/reference/modules/ROOT/pages/variables.adoc
export const circleci: Service = {
  id: 'circleci',
  name: 'CircleCI',
  detect: (env) => env.CIRCLECI === 'true',
  read: readVariables({
    // The number is set for forks only.
    pullRequest: ['CIRCLE_PR_NUMBER', 'CIRCLE_PULL_REQUEST'],
    tag: 'CIRCLE_TAG',
    branch: 'CIRCLE_BRANCH',
    // This counts jobs. No variable holds the pipeline's number, so a workflow of several jobs gives it in 'counter'.
    counter: 'CIRCLE_BUILD_NUM',
    commit: 'CIRCLE_SHA1',
  }),
  fullClone: 'Check out with this step:\n  - checkout:\n      method: full',
};
