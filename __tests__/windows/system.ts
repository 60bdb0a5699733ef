import { node24 } from '../support/tools';
import { windowsNode } from './downloads';
import { execute, type Launch, type Outcome } from './execute';

/** Where the bundles run. The repositories and servers are always made by the machine itself. */
export interface System {
  name: string;
  isWindows: boolean;
  /** The programs, by their paths on this machine. */
  node: { 20: string; 24: string };
  /** How the system names a path of this machine. */
  path(path: string): string;
  execute(launch: Launch): Promise<Outcome>;
  stop(): void;
}

export function thisMachine(): System {
  const isWindows = process.platform === 'win32';
  return {
    name: process.platform,
    isWindows,
    node: { 20: isWindows ? windowsNode(20) : process.execPath, 24: node24() },
    path: (path) => path,
    execute,
    stop: () => undefined,
  };
}
