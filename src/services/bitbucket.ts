import { readVariables } from './run-variables';
import type { Service } from './service';

// https://support.atlassian.com/bitbucket-cloud/docs/variables-and-secrets/
export const bitbucket: Service = {
  id: 'bitbucket',
  name: 'Bitbucket Pipelines',
  detect: (env) => Boolean(env.BITBUCKET_BUILD_NUMBER),
  read: readVariables({
    pullRequest: ['BITBUCKET_PR_ID'],
    tag: 'BITBUCKET_TAG',
    branch: 'BITBUCKET_BRANCH',
    counter: 'BITBUCKET_BUILD_NUMBER',
    commit: 'BITBUCKET_COMMIT',
  }),
  fullClone: 'Add this to bitbucket-pipelines.yml:\n  clone:\n    depth: full',
  workspace: (env) => env.BITBUCKET_CLONE_DIR,
};
