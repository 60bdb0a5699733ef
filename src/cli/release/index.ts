import { generateTasks } from '../generate-tasks';
import type { Subcommand } from '../subcommand';

/** The subcommands for set-up and release chores. */
export const RELEASE_SUBCOMMANDS: readonly Subcommand[] = [generateTasks];
