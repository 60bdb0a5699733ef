import * as core from '@actions/core';
import { shownPath, shownPlace } from '../errors/describe';
import type { Place } from '../errors/failure';
import type { Host } from '../host/host';
import { inert } from '../host/inert-text';

/** Writes an annotation, on the config file's line where there is one. The log shows the text alone, so it has the place too. */
export function annotate(level: 'error' | 'warning', text: string, place?: Place): void {
  const workspace = process.env.GITHUB_WORKSPACE ?? process.cwd();
  const properties = place && {
    file: inert(shownPath(place.file, workspace)),
    startLine: place.line,
    startColumn: place.column,
  };
  core[level](inert(place ? `${shownPlace(place, workspace)}: ${text}` : text), properties);
}

export async function runnerHost(): Promise<Host> {
  // The programs that this step starts have no use for its inputs, and must not see the token.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('INPUT_')));
  // The library is slow to load, and only this event keeps its ref in the payload.
  const eventPayload =
    env.GITHUB_EVENT_NAME === 'pull_request_target' ? (await import('@actions/github')).context.payload : undefined;
  return {
    env,
    cwd: process.cwd(),
    now: new Date(),
    log: { info: (text) => core.info(inert(text)), warn: (text, place) => annotate('warning', text, place) },
    print: core.info,
    eventPayload,
  };
}
