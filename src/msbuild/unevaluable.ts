/** Something that only MSBuild itself can evaluate. The message says what, as a noun phrase. */
export class Unevaluable extends Error {}

/** Gives back an `Unevaluable` in place of throwing it. */
export function attempt<T>(evaluate: () => T): T | Unevaluable {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof Unevaluable) return error;
    throw error;
  }
}
