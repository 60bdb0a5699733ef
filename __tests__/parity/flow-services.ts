// How each CI service that GitVersion knows describes a run, and how it checks out. `ref` is a branch, a tag, or the
// merge commit of a pull request; a pull request also has its `number` and the branches `from` and `into`.

const isBranch = ({ ref }) => ref.startsWith('refs/heads/');
const isTag = ({ ref }) => ref.startsWith('refs/tags/');
const shortName = ({ ref }) => ref.replace(/^refs\/(heads|tags)\//, '');
const sourceOf = (run) => (run.from ? `refs/heads/${run.from}` : run.ref);

export function onGitHub(ref) {
  const type = ref.startsWith('refs/tags/') ? 'tag' : 'branch';
  return { GITHUB_ACTIONS: 'true', GITHUB_REF: ref, GITHUB_REF_TYPE: type, GITHUB_RUN_NUMBER: '1' };
}

const onAzure = (run) => ({
  TF_BUILD: 'True',
  BUILD_SOURCEBRANCH: run.ref,
  BUILD_BUILDID: '1',
  ...(run.number && { BUILD_REASON: 'PullRequest', SYSTEM_PULLREQUEST_PULLREQUESTID: run.number }),
});

const JENKINS = { JENKINS_URL: 'https://jenkins.example.com/', BUILD_NUMBER: '1' };

/** Each gives the run's variables, the ref that is checked out if it is another than `ref`, and whether HEAD is on it. */
export const SERVICES = {
  github: ({ ref }) => ({ env: onGitHub(ref), attached: true }),
  azure: (run) => ({ env: onAzure(run) }),
  'azure, with GIT_BRANCH': (run) => ({
    env: isBranch(run) ? { ...onAzure({ ref: 'refs/heads/other' }), GIT_BRANCH: run.ref } : onAzure(run),
  }),
  gitlab: (run) => ({
    checkedOut: sourceOf(run),
    env: {
      GITLAB_CI: 'true',
      CI_PIPELINE_IID: '1',
      CI_COMMIT_REF_NAME: run.from ?? shortName(run),
      ...(run.number
        ? { CI_MERGE_REQUEST_IID: run.number, CI_MERGE_REQUEST_REF_PATH: `refs/merge-requests/${run.number}/head` }
        : { [isTag(run) ? 'CI_COMMIT_TAG' : 'CI_COMMIT_BRANCH']: shortName(run) }),
    },
  }),
  teamcity: (run) => ({
    attached: true,
    env: { TEAMCITY_VERSION: '2026.1', BUILD_NUMBER: '1', ...(run.number && { Git_Branch: run.ref }) },
  }),
  'teamcity, with Git_Branch': (run) => ({
    env: { TEAMCITY_VERSION: '2026.1', BUILD_NUMBER: '1', ...(!isTag(run) && { Git_Branch: run.ref }) },
  }),
  'jenkins, multibranch': (run) => ({
    env: {
      ...JENKINS,
      BRANCH_NAME: run.number ? `PR-${run.number}` : shortName(run),
      GIT_BRANCH: run.number ? `PR-${run.number}` : shortName(run),
      ...(run.number && { CHANGE_ID: run.number }),
      ...(isTag(run) && { TAG_NAME: shortName(run) }),
    },
  }),
  'jenkins, freestyle': (run) => ({
    checkedOut: sourceOf(run),
    env: { ...JENKINS, GIT_BRANCH: isTag(run) ? run.ref : `origin/${run.from ?? shortName(run)}` },
  }),
  'jenkins, on a local branch': (run) => ({
    checkedOut: sourceOf(run),
    attached: true,
    env: {
      ...JENKINS,
      GIT_BRANCH: isTag(run) ? run.ref : `origin/${run.from ?? shortName(run)}`,
      ...(!isTag(run) && { GIT_LOCAL_BRANCH: run.from ?? shortName(run) }),
    },
  }),
  appveyor: (run) => ({
    env: {
      APPVEYOR: 'true',
      APPVEYOR_BUILD_NUMBER: '1',
      APPVEYOR_REPO_BRANCH: run.into ?? shortName(run),
      ...(run.number && { APPVEYOR_PULL_REQUEST_NUMBER: run.number }),
      ...(run.number && { APPVEYOR_PULL_REQUEST_HEAD_REPO_BRANCH: 'feature/of-a-fork' }),
      ...(isTag(run) && { APPVEYOR_REPO_TAG_NAME: shortName(run) }),
    },
  }),
  bitbucket: (run) => ({
    checkedOut: sourceOf(run),
    attached: true,
    env: {
      BITBUCKET_WORKSPACE: 'team',
      BITBUCKET_BUILD_NUMBER: '1',
      [isTag(run) ? 'BITBUCKET_TAG' : 'BITBUCKET_BRANCH']: run.from ?? shortName(run),
      ...(run.number && { BITBUCKET_PR_ID: run.number }),
    },
  }),
  buildkite: (run) => ({
    checkedOut: sourceOf(run),
    env: {
      BUILDKITE: 'true',
      BUILDKITE_BUILD_NUMBER: '1',
      BUILDKITE_BRANCH: run.from ?? shortName(run),
      BUILDKITE_PULL_REQUEST: run.number ?? 'false',
      ...(isTag(run) && { BUILDKITE_TAG: shortName(run) }),
    },
  }),
  travis: (run) => ({
    env: {
      CI: 'true',
      TRAVIS: 'true',
      TRAVIS_BUILD_NUMBER: '1',
      TRAVIS_BRANCH: run.into ?? shortName(run),
      TRAVIS_PULL_REQUEST: run.number ?? 'false',
      ...(isTag(run) && { TRAVIS_TAG: shortName(run) }),
    },
  }),
  drone: (run) => ({
    checkedOut: sourceOf(run),
    env: {
      DRONE: 'true',
      DRONE_BUILD_NUMBER: '1',
      DRONE_COMMIT_REF: run.ref,
      ...(isTag(run) ? { DRONE_TAG: shortName(run) } : { DRONE_BRANCH: run.into ?? shortName(run) }),
      ...(run.number && { DRONE_PULL_REQUEST: run.number, DRONE_SOURCE_BRANCH: run.from }),
    },
  }),
  codebuild: (run) => ({
    checkedOut: sourceOf(run),
    env: {
      CODEBUILD_BUILD_ID: 'app:1',
      CODEBUILD_BUILD_NUMBER: '1',
      CODEBUILD_WEBHOOK_HEAD_REF: sourceOf(run),
      CODEBUILD_WEBHOOK_TRIGGER: run.number ? `pr/${run.number}` : `${isTag(run) ? 'tag' : 'branch'}/${shortName(run)}`,
    },
  }),
};
