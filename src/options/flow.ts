import type { OptionGroup } from './option';

/** The options of the `flow` scheme. */
export const FLOW_OPTIONS = {} satisfies OptionGroup;
