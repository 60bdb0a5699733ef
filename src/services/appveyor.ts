import { readVariables } from './run-variables';
import type { Service } from './service';

// https://github.com/appveyor/website/blob/master/src/docs/environment-variables.md
export const appveyor: Service = {
  id: 'appveyor',
  name: 'AppVeyor',
  // `True` on Windows, `true` elsewhere.
  detect: (env) => env.APPVEYOR?.toLowerCase() === 'true',
  read: readVariables({
    pullRequest: ['APPVEYOR_PULL_REQUEST_NUMBER'],
    tag: 'APPVEYOR_REPO_TAG_NAME',
    branch: 'APPVEYOR_REPO_BRANCH',
    counter: 'APPVEYOR_BUILD_NUMBER',
    commit: 'APPVEYOR_REPO_COMMIT',
  }),
  fullClone: "Remove 'clone_depth' from appveyor.yml, and set:\n  shallow_clone: false",
  workspace: (env) => env.APPVEYOR_BUILD_FOLDER,
};
