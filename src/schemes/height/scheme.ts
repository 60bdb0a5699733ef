import { fileAbove } from '../../files/lookup';
import type { Scheme } from '../scheme';
import { build } from './msbuild-properties';
import { BASE_DIRECTORY, versionedFolder } from './versioned-folder';
import { toolVariables } from './tool-variables';

/** version.json and the git height, as Nerdbank.GitVersioning has them. */
export const height: Scheme = {
  packages: ['Nerdbank.GitVersioning'],
  configFile: {
    name: /^version\.json$/i,
    async find(context, isTracked) {
      const [folder, { top }] = [versionedFolder(context), context.location];
      // The scheme is loaded only where there is a file for it to look at.
      return (
        fileAbove(folder, 'version.json', top) &&
        (await import('./calculation')).findVersionJson(folder, top, isTracked)
      );
    },
    foreignSign: async (file) => (await import('./calculation')).foreignSign(file),
    readFromGit: true,
  },
  projectProperties: ['PublicRelease', BASE_DIRECTORY, 'BuildMetadata', 'PrereleaseIdentifier'],
  history: 'ancestors',
  configure: async (context) => (await import('./calculation')).configure(context),
  build,
  variables: toolVariables,
  releaseCommands: async () => (await import('./release-commands')).releaseCommands,
};
