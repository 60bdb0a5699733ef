import type { Place } from '../errors/failure';
import type { Repository } from '../git/read/repository';
import type { Env } from '../host/host';
import type { Options } from '../options/table';
import type { CiRun } from '../services/ci-run';
import type { Computed } from '../version/resolution';
import type { SemVer } from '../version/semver';
import type { Location } from '../msbuild/location';

/** All that a scheme may know. */
export interface SchemeContext {
  readonly options: Options;
  readonly build: CiRun;
  readonly location: Location;
  /** What relative paths in options start from. */
  readonly cwd: string;
  readonly now: Date;
  /** The `commit` option, else `HEAD`. */
  readonly revision: string;
  /** False when only `version` will be shown, so that the reasons and whatever else takes time may be left out. */
  readonly detailed: boolean;
  /** True when many projects will be asked for, so that it pays to read history for all of them at once. */
  readonly many: boolean;
  /** Fails with the fix when the target is in no repository. */
  readonly repository: () => Promise<Repository>;
  /**
   * Whether `build.ref` may make a release of `commit`. It may not when the CI service started the run for another
   * commit than the one being versioned; that is warned of here.
   */
  readonly trustsRef: (commit: string) => Promise<boolean>;
  /** A value that MSBuild would be started with: a `-p:` argument, else an environment variable. */
  readonly property: (name: string) => string | undefined;
  /** Only for the variables that a config itself names, as in GitVersion's `{env:NAME}`. */
  readonly env: Env;
  readonly warn: (text: string, place?: Place) => void;
}

/** The resolver repairs a version that is not valid SemVer 2, and adds the reasons for the scheme, the ref and any fetch. */
export interface SchemeResult extends Computed {
  /** The ref that the scheme went by, where the build names none. */
  readonly ref?: string;
  /** The version that a tag (without `refs/tags/`) releases, if it is one of this project's. */
  readonly versionOfTag: (name: string) => SemVer | undefined;
}

/** A scheme computes: it prints nothing, reads only what its context holds, and may be run again after a fetch. */
export type Scheme = (context: SchemeContext) => Promise<SchemeResult>;
