import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, Failure, messageOf } from '../../errors/failure';
import { writeFiles } from '../../files/write';
import type { Env, Host } from '../../host/host';
import { startProgram } from '../../host/programs';
import { withoutStrayVersions } from '../msbuild/properties';
import { HOOK_PROPERTY } from '../plan/version-file';
import { withProperties } from './arguments';
import type { Preparation } from './preparation';

const LONG_AGO = new Date('2000-01-01T00:00:00Z');

export interface Ending {
  readonly status: number | null;
  readonly signal: string | null;
}

/** Starts dotnet, lets its output through, and waits for it. */
export type Launch = (args: readonly string[], env: Env, cwd: string) => Promise<Ending>;

export const launchOnTerminal: Launch = (args, env, cwd) =>
  new Promise((resolve, reject) => {
    startProgram('dotnet', args, { cwd, env, stdio: 'inherit' })
      .once('error', reject)
      .once('exit', (status, signal) => resolve({ status, signal }));
  });

/** MSBuild recompiles a project whose newest import is newer than its output, so the file is dated long ago. */
export function writeHook(folder: string, text: string): string {
  const file = join(folder, 'Versioning.props');
  writeFileSync(file, text);
  utimesSync(file, LONG_AGO, LONG_AGO);
  return file;
}

async function statusOf(ending: Promise<Ending>): Promise<number> {
  const { status, signal } = await ending.catch((error: unknown) => {
    throw new Failure(
      codeOf(error) === 'ENOENT'
        ? 'dotnet is not on PATH. Install the .NET SDK first: on GitHub, with actions/setup-dotnet.'
        : `Cannot start dotnet: ${messageOf(error)}. Check the installation of the .NET SDK.`,
    );
  });
  if (status === null)
    throw new Failure(`dotnet was ended by ${signal ?? 'a signal'}. If nobody stopped it, check the free memory.`);
  return status;
}

/** Runs one dotnet command, with the version if it was prepared for one, and gives its exit status. */
export async function runDotnet(
  args: readonly string[],
  preparation: Preparation | undefined,
  { env, cwd, log }: Host,
  launch: Launch,
): Promise<number> {
  if (!preparation) return statusOf(launch(args, env, cwd));
  const { listing, version, hook, stamps } = preparation;
  for (const line of listing) log.info(line);
  writeFiles(stamps);

  const folder = mkdtempSync(join(tmpdir(), 'versioning-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  // An interrupt ends the process without unwinding.
  process.once('exit', remove);
  try {
    const properties = { ...(version !== undefined && { Version: version }), [HOOK_PROPERTY]: writeHook(folder, hook) };
    return await statusOf(launch(withProperties(args, properties), withoutStrayVersions(env), cwd));
  } finally {
    process.off('exit', remove);
    remove();
  }
}
