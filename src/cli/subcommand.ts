import type { Host } from '../host/host';
import type { Options } from '../options/table';

export interface Call {
  readonly args: readonly string[];
  /** The subcommand's own flags, in camel case: `--dry-run` is `dryRun`. */
  readonly flags: Readonly<Record<string, unknown>>;
  readonly options: Options;
  readonly host: Host;
}

export interface Flag {
  /** Such as `--out <dir>` or `--dry-run`. */
  readonly usage: string;
  readonly description: string;
  readonly choices?: readonly string[];
}

/** They are loaded together, so `run` imports whatever only it needs. */
export interface Subcommand {
  /** Its name and arguments, such as `stamp [files...]` or `commits <version>`. */
  readonly usage: string;
  readonly description: string;
  readonly flags?: readonly Flag[];
  /** True if it has no use for the options that decide a version. */
  readonly standalone?: boolean;
  /** True if everything after its name is an argument, flags too. */
  readonly verbatim?: boolean;
  /** May give an exit status; the default is 0. */
  run(call: Call): Promise<number> | Promise<void>;
}
