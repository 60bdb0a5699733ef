// Each scenario gives what must be the same on every system: versions, paths and files, and never a message's wording.
import type { Bundles } from './bundles';
import { BUILDS } from './scenarios/builds';
import { COMMANDS } from './scenarios/commands';
import { MOVING } from './scenarios/moving';
import { PATHS } from './scenarios/paths';
import { REMOTES } from './scenarios/remotes';
import { SCHEMES } from './scenarios/schemes';

export const SCENARIOS: Record<string, (bundles: Bundles) => Promise<unknown>> = {
  ...REMOTES,
  ...SCHEMES,
  ...COMMANDS,
  ...MOVING,
  ...BUILDS,
  ...PATHS,
};
