export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** A fault that the user can fix. The message names the value and the fix; it is shown with no stack trace. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

/** A wrong call: an unknown option, or a value that an option does not take. */
export class UsageFailure extends Failure {}

/** Ends the command with a status of its own, as one of an old tool's that scripts test for. */
export class StatusFailure extends Failure {
  constructor(
    readonly status: number,
    message: string,
    place?: Place,
  ) {
    super(message, place);
  }
}

/** Shows an untrusted value inside a message: quoted, on one line, and of bounded length. */
export function quote(value: string): string {
  const shown = value.length > 200 ? `${value.slice(0, 200)}…` : value;
  return `'${shown.replace(/\r/g, '\\r').replace(/\n/g, '\\n')}'`;
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The `code` of an operating system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}

/** Gives undefined in place of a `Failure`. Any other error is a fault of ours, and is thrown. */
export function unlessFailure<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Gives back a `Failure` in place of throwing it. */
export async function orFailure<Value>(attempt: Promise<Value>): Promise<Value | Failure> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}
