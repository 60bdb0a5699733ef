/** One fault in a description. Reading goes on after it, so that all of them are reported at once. */
export class Problem extends Error {}

/** Far more than a parameter lists, and few enough for the compiler to take as one condition. */
const MAX_ENTRIES = 1000;

/** The entries of a list, as MSBuild reads one: trimmed, and with none blank. */
export function entriesOf(text: string, separator: RegExp | string): string[] {
  const entries = text
    .split(separator)
    .map((entry) => entry.trim())
    .filter(Boolean);
  if (entries.length <= MAX_ENTRIES) return entries;
  throw new Problem(`it has ${entries.length} entries, and the limit is ${MAX_ENTRIES}. List fewer.`);
}
