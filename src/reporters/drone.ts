import type { Reporter } from './reporter';
import { shellExports, writeInWorkspace } from './variable-file';

/** The steps of these two share nothing but the workspace, so a later one sources a file in it. */
function workspaceScript(id: string, variable: string): Reporter {
  return {
    id,
    report: (resolution, host) => writeInWorkspace(variable, 'versioning.sh', shellExports(resolution), host),
  };
}

export const drone = workspaceScript('drone', 'DRONE_WORKSPACE');
export const woodpecker = workspaceScript('woodpecker', 'CI_WORKSPACE');
