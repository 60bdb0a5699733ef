import type { Subcommand } from '../subcommand';
import { commits } from './commits';
import { init } from './init';
import { prepareRelease } from './prepare-release';
import { setVersion } from './set-version';
import { tag } from './tag';

/** The subcommands for set-up and release chores. */
export const RELEASE_SUBCOMMANDS: readonly Subcommand[] = [init, prepareRelease, setVersion, tag, commits];
