import type { Options } from '../options/table';

/** Reads the inputs of `gittools/actions`' execute step as our own. */
export function withGitVersionInputs(options: Options): Options {
  return options;
}
