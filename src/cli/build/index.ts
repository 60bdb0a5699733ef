import type { Subcommand } from '../subcommand';
import { dotnet } from './dotnet';
import { msbuild } from './msbuild';
import { stamp } from './stamp';

/** The subcommands that put the version into a build. */
export const BUILD_SUBCOMMANDS: readonly Subcommand[] = [dotnet, stamp, msbuild];
