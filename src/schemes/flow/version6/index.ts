import { quote } from '../../../errors/failure';
import { type BranchVariables, builtBranchBy, COMMON_BRANCH_VARIABLES, firstSet } from '../built-branch';
import { topLevelOf, warnOfDottedKeys } from '../config/overrides';
import { overlay } from '../config/setting';
import { unknownKeys } from '../config/unknown-keys';
import type { Dialect } from '../dialect';
import { configuredEdition } from './edition';
import { configOf } from './config';
import { SCHEMA } from './keys';
import { variablesOf } from './variables';

const BRANCH_VARIABLES: BranchVariables = {
  ...COMMON_BRANCH_VARIABLES,
  // Where another repository started the run, users name their own branch in GIT_BRANCH.
  azure: (run) => firstSet('GIT_BRANCH', ...(run.ref?.kind === 'tag' ? [] : ['BUILD_SOURCEBRANCH']))(run),
  gitlab: (run) =>
    run.ref?.kind === 'tag' ? undefined : firstSet('CI_MERGE_REQUEST_REF_PATH', 'CI_COMMIT_REF_NAME')(run),
};

export const version6: Dialect = {
  name: SCHEMA.name,
  builtBranch: (run) => builtBranchBy(BRANCH_VARIABLES, run),
  configure(sources) {
    const { file, overrides, warn } = sources;
    if (file.onlyIn5) throw file.onlyIn5;
    const given = overlay(file.root, topLevelOf(overrides));
    // GitVersion 6 skips a misspelt key in silence.
    for (const { problem, nearest, setting } of unknownKeys(given, SCHEMA))
      warn(`${problem}, and has no effect. The nearest is '${nearest}'.`, setting.place);
    warnOfDottedKeys(overrides, warn);

    const warned = new Set<string>();
    const onUnfilledLabel = (label: string, problem: string, fix: string): void => {
      if (!warned.has(label)) warn(`The label ${quote(label)} is used as it is written, because ${problem}. ${fix}`);
      warned.add(label);
    };
    return configuredEdition(configOf(given), { onUnfilledLabel, variables: variablesOf }, sources);
  },
};
