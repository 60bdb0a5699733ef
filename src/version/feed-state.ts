/** From the best to the worst. */
const FEED_STATES = ['unchanged', 'new', 'behind', 'conflict'] as const;
export type FeedState = (typeof FEED_STATES)[number];

/** How a package stands to what a feed has. */
export interface PackageState {
  readonly id: string;
  readonly version: string;
  readonly state: FeedState;
  readonly reason: string;
  /** The inputs that differ from those of the published package. */
  readonly changes: readonly string[];
}

/** Undefined where there is no package. */
export function worstState(packages: readonly PackageState[]): FeedState | undefined {
  return FEED_STATES.filter((state) => packages.some((one) => one.state === state)).at(-1);
}
