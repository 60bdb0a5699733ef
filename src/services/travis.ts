import { readVariables } from './run-variables';
import type { Service } from './service';

// https://github.com/travis-ci/docs-travis-ci-com/blob/master/user/environment-variables.md
export const travis: Service = {
  id: 'travis',
  name: 'Travis CI',
  detect: (env) => env.TRAVIS === 'true',
  read: readVariables({
    pullRequest: ['TRAVIS_PULL_REQUEST'],
    event: 'TRAVIS_EVENT_TYPE',
    tag: 'TRAVIS_TAG',
    branch: 'TRAVIS_BRANCH',
    counter: 'TRAVIS_BUILD_NUMBER',
    commit: 'TRAVIS_COMMIT',
  }),
  fullClone: 'Add this to .travis.yml:\n  git:\n    depth: false',
  workspace: (env) => env.TRAVIS_BUILD_DIR,
};
