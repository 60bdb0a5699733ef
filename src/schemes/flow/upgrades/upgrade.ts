/** A config for the next major version. */
export interface Upgrade {
  readonly yaml: string;
  /** What differs even so, a sentence or two for each. */
  readonly changes: readonly string[];
}
