import type { Subcommand } from '../subcommand';

/** The subcommands that put the version into a build. */
export const BUILD_SUBCOMMANDS: readonly Subcommand[] = [];
