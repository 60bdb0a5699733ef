import { Failure, quote } from '../../../errors/failure';
import { shortId } from '../../../version/explanation';
import { firstSet } from '../built-branch';
import { overlay } from '../config/setting';
import { refuseUnknownKeys } from '../config/unknown-keys';
import type { Dialect } from '../dialect';
import { version6 } from '../version6';
import { configuredEdition, type Edition } from '../version6/edition';
import { configOf } from './config';
import { SCHEMA } from './keys';
import { flattened, nestedOverrides, readsFlatLayout } from './layout';
import { pullRequestTarget, versionOfReleaseTags } from './strategies';
import { variablesOf } from './variables';

export const version7: Dialect = {
  name: SCHEMA.name,
  builtBranch(run) {
    // These name the branch on any service, and locally too. GitVersion refuses a tag or a pull request in them.
    const name = firstSet('GIT_BRANCH', 'Git_Branch')(run);
    if (name === undefined || /^refs\/(tags|(remotes\/)?pull(-requests)?)\//.test(name))
      return version6.builtBranch(run);
    return { name: name.replace(/^refs\/remotes\/[^/]+\//, ''), onlyNamesHead: true };
  },
  configure(sources) {
    const { file, overrides, environment } = sources;
    if (file.onlyIn5) throw file.onlyIn5;
    const isFlat = readsFlatLayout(file.root, environment);
    const written = isFlat ? file.root : flattened(file.root);
    const given = overlay(written, nestedOverrides(overrides));
    refuseUnknownKeys(given, SCHEMA);
    const config = configOf(given);
    const edition: Edition = {
      labelPlaceholders: (commitId) => new Map(Object.entries({ Sha: commitId, ShortSha: shortId(commitId) })),
      onUnfilledLabel(label, problem, fix) {
        throw new Failure(`The label ${quote(label)} cannot be filled, because ${problem}. ${fix}`);
      },
      knownSource: pullRequestTarget,
      unnamedRelease: versionOfReleaseTags,
      variables: (...calculated) => variablesOf(config, ...calculated),
    };
    const nextVersionKey = { section: isFlat ? undefined : 'calculation', prefix: '' };
    return { ...configuredEdition(config, edition, sources), nextVersionKey };
  },
};
