import { isAbsolute, sep } from 'node:path';
import { forwardSlashes, pathAcrossLinks } from '../paths/paths';
import { codeOf, Failure, messageOf, type Place } from './failure';

/** A path as the user would type it: relative when it is below `cwd`, and with forward slashes. */
export function shownPath(path: string, cwd: string): string {
  const below = isAbsolute(path) ? pathAcrossLinks(cwd, path) : forwardSlashes(path);
  return below.split('/')[0] === '..' || isAbsolute(below) ? path.replaceAll(sep, '/') : below || '.';
}

export function shownPlace({ file, line, column }: Place, cwd: string): string {
  return [shownPath(file, cwd), line, column].filter((part) => part !== undefined).join(':');
}

const SYSTEM_FIXES: Readonly<Record<string, string>> = {
  ENOSPC: 'Free some disk space and run again.',
  EDQUOT: 'Free some disk space and run again.',
  EROFS: 'Run again where the disk is writable.',
  EACCES: 'Check the permissions of that path.',
  EPERM: 'Check the permissions of that path.',
  EBUSY: 'Close the program that has it open, and run again.',
};

/** Gives anything thrown the form in which it is shown. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const code = codeOf(error);
  if (code !== undefined) return new Failure(`${messageOf(error)}. ${SYSTEM_FIXES[code] ?? ''}`.trim());
  return new Failure(`Unexpected fault: ${messageOf(error)}. Please report it, with the command that you ran.`);
}
