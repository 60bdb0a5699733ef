// Which branch GitVersion takes a CI run to be for. https://gitversion.net/docs/reference/build-servers
import type { GitRef } from '../../version/git-ref';
import type { Environment } from './formats/template';

export interface RunDescription {
  /** The id of the CI service. Absent locally, and where the options say to ignore the service. */
  readonly service?: string;
  /** The ref that the run is for, as the other schemes see it. */
  readonly ref?: GitRef;
  /** The branch that HEAD is on. */
  readonly headRef?: string;
  /** Empty where the options say to ignore the service. */
  readonly environment: Environment;
}

export interface BuiltBranch {
  /** A full ref or a branch's name. Without one, HEAD decides. */
  readonly name?: string;
  /** The name is given to the checked-out commit, and nothing else about the clone is normalized. */
  readonly onlyNamesHead?: boolean;
}

/** For each service, the branch that it names, if any. */
export type BranchVariables = Readonly<Record<string, (run: RunDescription) => string | undefined>>;

/** Reads the first of the variables that has a value. */
export function firstSet(...names: string[]): (run: RunDescription) => string | undefined {
  return ({ environment }) => names.map((name) => environment(name)?.trim()).find(Boolean);
}

/** What all dialects read alike. A pull request is often versioned as the branch that it comes from. */
export const COMMON_BRANCH_VARIABLES: BranchVariables = {
  appveyor: firstSet('APPVEYOR_PULL_REQUEST_HEAD_REPO_BRANCH', 'APPVEYOR_REPO_BRANCH'),
  bitbucket: firstSet('BITBUCKET_BRANCH'),
  buildkite: (run) =>
    run.ref?.kind === 'pull-request' ? `refs/pull/${run.ref.number}/head` : firstSet('BUILDKITE_BRANCH')(run),
  codebuild: firstSet('CODEBUILD_WEBHOOK_HEAD_REF', 'CODEBUILD_SOURCE_VERSION'),
  drone: (run) => firstSet(run.ref?.kind === 'pull-request' ? 'DRONE_SOURCE_BRANCH' : 'DRONE_BRANCH')(run),
  jenkins: firstSet('BRANCH_NAME', 'GIT_LOCAL_BRANCH', 'GIT_BRANCH'),
  teamcity: (run) => firstSet('Git_Branch')(run) ?? run.headRef,
};

/** Where GitVersion is told no branch, it guesses from the refs at the commit. The run's own ref needs no guess. */
export function builtBranchBy(variables: BranchVariables, run: RunDescription): BuiltBranch {
  const named = run.service === undefined ? undefined : variables[run.service]?.(run);
  return { name: named ?? (run.ref?.kind === 'tag' ? undefined : run.ref?.text) };
}
