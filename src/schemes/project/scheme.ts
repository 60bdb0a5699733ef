import { scalarValues } from '../scalars';
import type { Scheme } from '../scheme';

const VERSION_PROPERTIES = ['Version', 'VersionPrefix', 'PackageVersion'];

/** The version exactly as MSBuild gives it. */
export const project: Scheme = {
  packages: [],
  evidenceIn({ project }) {
    // Only dotnet can tell what an import that cannot be read here sets.
    const name = VERSION_PROPERTIES.find((candidate) => project?.maySet(candidate));
    if (name !== undefined) return { standing: 'version', why: `${name} is set`, place: project?.placeOf(name) };
    return project?.exists ? { standing: 'fallback', why: 'MSBuild has a default version' } : undefined;
  },
  projectProperties: VERSION_PROPERTIES,
  history: 'none',
  configure: async (context) => (await import('./calculation')).configure(context),
  build: {
    // Only `version-suffix` makes the version differ from what the project gives itself.
    version: ({ variables, packageVersion }) =>
      variables.ProjectPackageVersion === packageVersion ? undefined : packageVersion,
    fromProject: true,
    properties: ({ variables }) => ({ _VersioningExpected: String(variables.ProjectVersion) }),
  },
  variables: { named: scalarValues },
  releaseCommands: async () => (await import('./release-commands')).releaseCommands,
};
