import { branchRef, fromVariable, pullRequestRef, type Service } from './service';

// https://learn.microsoft.com/azure/devops/pipelines/build/variables
export const azure: Service = {
  id: 'azure',
  name: 'Azure Pipelines',
  detect: (env) => env.TF_BUILD?.toLowerCase() === 'true',
  read({ env }) {
    // For a GitHub repository the id is not the number that people see.
    const pullRequest =
      env.BUILD_REASON === 'PullRequest'
        ? (fromVariable(env, 'SYSTEM_PULLREQUEST_PULLREQUESTNUMBER', pullRequestRef) ??
          fromVariable(env, 'SYSTEM_PULLREQUEST_PULLREQUESTID', pullRequestRef))
        : undefined;
    return {
      ref: pullRequest ?? fromVariable(env, 'BUILD_SOURCEBRANCH', branchRef),
      counter: fromVariable(env, 'BUILD_BUILDID'),
      commit: env.BUILD_SOURCEVERSION,
    };
  },
  fullClone: 'Make this the first step of the job:\n  - checkout: self\n    fetchDepth: 0\n    fetchTags: true',
  credentials:
    "give the checkout step 'persistCredentials: true', or for Azure Repos give this step the variable SYSTEM_ACCESSTOKEN",
  gitHost(env) {
    const url = env.SYSTEM_COLLECTIONURI || env.SYSTEM_TEAMFOUNDATIONCOLLECTIONURI;
    return url ? { url, user: 'build', token: env.SYSTEM_ACCESSTOKEN } : undefined;
  },
  workspace: (env) => env.PIPELINE_WORKSPACE || env.BUILD_SOURCESDIRECTORY,
};
