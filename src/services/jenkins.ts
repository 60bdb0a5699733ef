import { readVariables } from './run-variables';
import { fromVariable, pullRequestRef, type Service } from './service';

/** Outside a multibranch project, the Git plugin names the remote-tracking branch, or the ref that the job gives. */
function checkedOutRef(name: string): string {
  if (/^refs\/(?!remotes\/)/.test(name)) return name;
  const branch = name.replace(/^refs\/remotes\/[^/]+\/|^origin\//, '');
  const pullRequest = /^(?:pr|pull|merge-requests)\/(\d+)(?:\/(?:head|merge))?$/.exec(branch)?.[1];
  return pullRequest === undefined ? `refs/heads/${branch}` : pullRequestRef(pullRequest);
}

// https://github.com/jenkinsci/branch-api-plugin/blob/master/src/main/java/jenkins/branch/BranchNameContributor.java
// https://github.com/jenkinsci/jenkins/blob/master/core/src/main/java/jenkins/model/CoreEnvironmentContributor.java
export const jenkins: Service = {
  id: 'jenkins',
  name: 'Jenkins',
  // JENKINS_URL is set only once an administrator has saved the server's address.
  detect: (env) => Boolean(env.JENKINS_URL) || (env.BUILD_TAG ?? '').startsWith('jenkins-'),
  read: readVariables({
    // Multibranch projects set the first; the GitHub, GitLab and Gerrit trigger plugins set the others.
    pullRequest: ['CHANGE_ID', 'ghprbPullId', 'gitlabMergeRequestIid', 'GERRIT_CHANGE_NUMBER'],
    tag: 'TAG_NAME',
    branch: 'BRANCH_NAME',
    otherwise: (env) => fromVariable(env, 'GIT_BRANCH', checkedOutRef),
    counter: 'BUILD_NUMBER',
    commit: 'GIT_COMMIT',
  }),
  fullClone:
    'Check out with this step:\n  checkout scmGit(branches: scm.branches, userRemoteConfigs: scm.userRemoteConfigs, extensions: [cloneOption(shallow: false, noTags: false)])',
  workspace: (env) => env.WORKSPACE,
};
