import { readVariables } from './run-variables';
import type { Service } from './service';

// https://github.com/buildkite/docs/blob/main/data/content/environment_variables.yaml
export const buildkite: Service = {
  id: 'buildkite',
  name: 'Buildkite',
  detect: (env) => env.BUILDKITE === 'true',
  read: readVariables({
    pullRequest: ['BUILDKITE_PULL_REQUEST'],
    tag: 'BUILDKITE_TAG',
    branch: 'BUILDKITE_BRANCH',
    counter: 'BUILDKITE_BUILD_NUMBER',
    commit: 'BUILDKITE_COMMIT',
  }),
  fullClone:
    "Remove 'depth' from 'checkout', and set these in the agent's buildkite-agent.cfg:\n  git-clone-flags=\"-v\"\n  git-fetch-flags=\"-v --prune --tags\"",
  workspace: (env) => env.BUILDKITE_BUILD_CHECKOUT_PATH,
};
