import { BUILD_SUBCOMMANDS } from './build';
import { check } from './check';
import { explain } from './explain';
import { generateTasks } from './generate-tasks';
import { list } from './list';
import { MOVING_SUBCOMMANDS } from './moving';
import { RELEASE_SUBCOMMANDS } from './release';
import { report } from './report';
import type { Subcommand } from './subcommand';
import { upgradeConfig } from './upgrade-config';

export const SUBCOMMANDS: readonly Subcommand[] = [
  report,
  explain,
  list,
  check,
  ...BUILD_SUBCOMMANDS,
  ...RELEASE_SUBCOMMANDS,
  ...MOVING_SUBCOMMANDS,
  upgradeConfig,
  generateTasks,
];
