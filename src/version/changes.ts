const MAX_SHOWN = 10;

/** The first few of a project's changed inputs, and a count of the rest. */
export function firstOf(changes: readonly string[], count = MAX_SHOWN): string[] {
  const more = changes.length - count;
  return more > 0 ? [...changes.slice(0, count), `and ${more} more`] : [...changes];
}
