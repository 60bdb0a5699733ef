import { readVariables } from './run-variables';
import type { Service } from './service';

// https://github.com/drone/runner-go/blob/master/environ/environ.go
// https://docs.drone.io/pipeline/kubernetes/syntax/cloning
export const drone: Service = {
  id: 'drone',
  name: 'Drone',
  detect: (env) => env.DRONE === 'true',
  read: readVariables({
    pullRequest: ['DRONE_PULL_REQUEST'],
    event: 'DRONE_BUILD_EVENT',
    tag: 'DRONE_TAG',
    fullRef: 'DRONE_COMMIT_REF',
    branch: 'DRONE_BRANCH',
    counter: 'DRONE_BUILD_NUMBER',
    commit: 'DRONE_COMMIT_SHA',
  }),
  fullClone:
    "Remove 'depth' from 'clone', and make this the first step:\n  - name: fetch\n    image: alpine/git\n    commands:\n      - git fetch --tags origin '+refs/heads/*:refs/remotes/origin/*'",
  workspace: (env) => env.DRONE_WORKSPACE,
};
