import { stopPrograms } from './programs';

/** SIGBREAK is Ctrl-Break on Windows, which a runner sends to a step that Ctrl-C did not end. */
const STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143, SIGBREAK: 149 } as const;

export const INTERRUPTS = Object.keys(STATUS) as readonly NodeJS.Signals[];

let guards = 0;
let postponed: (() => void) | undefined;

/** Ends the run on Ctrl-C or a cancelled job with one message, and takes the child processes along. */
export function handleInterrupts(report: (message: string) => void): void {
  for (const [signal, status] of Object.entries(STATUS)) {
    const end = (): never => {
      stopPrograms();
      report(`Interrupted by ${signal}.`);
      process.exit(status);
    };
    process.on(signal, () => {
      if (guards > 0) postponed = end;
      else end();
    });
  }
}

/** Runs steps that must finish or be undone. An interrupt waits for them; `interrupted` tells them to turn back. */
export async function uninterrupted<T>(steps: (interrupted: () => boolean) => Promise<T>): Promise<T> {
  guards++;
  try {
    return await steps(() => postponed !== undefined);
  } finally {
    if (--guards === 0) postponed?.();
  }
}

const MAX_BUSY_MS = 50;
let lastTurn = 0;

/** Node hears a signal only between turns of its event loop, and a long calculation that awaits no I/O gives it none. */
export async function allowInterrupt(): Promise<void> {
  if (Date.now() - lastTurn < MAX_BUSY_MS) return;
  if (lastTurn > 0) await new Promise((resolve) => setImmediate(resolve));
  lastTurn = Date.now();
}
