/** Comparing trees needs objects that a partial clone leaves out. Whoever asks for a comparison supplies them. */
export interface MissingObjects {
  readonly isPartial: boolean;
  /** Makes sure that the clone has the trees of these commits. */
  requireTrees(commits: readonly string[]): Promise<void>;
  requireBlobs(ids: readonly string[]): Promise<void>;
}
