import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, Failure, messageOf } from '../errors/failure';

export interface FileWrite {
  readonly file: string;
  readonly content: Buffer | string;
}

interface Staged {
  readonly target: string;
  readonly partial: string;
  readonly before: Buffer | undefined;
  readonly madeFolder: string | undefined;
  placed: boolean;
}

function undo({ target, partial, before, madeFolder, placed }: Staged): void {
  rmSync(partial, { force: true });
  if (placed && before) writeFileSync(target, before);
  else if (placed) rmSync(target);
  if (madeFolder !== undefined) rmSync(madeFolder, { recursive: true, force: true });
}

/**
 * Writes all of the files or none, and gives those that changed. A file that already has its content is not touched,
 * so that nothing is rebuilt for it. It is synchronous, so that no signal handler can run half way.
 */
export function writeFiles(writes: readonly FileWrite[]): string[] {
  const staged = new Map<string, Staged>();
  let current = '';
  try {
    for (const [file, content] of new Map(writes.map((write) => [write.file, write.content]))) {
      current = file;
      const exists = existsSync(file);
      const target = exists ? realpathSync(file) : file;
      const before = exists ? readFileSync(target) : undefined;
      if (before?.equals(Buffer.from(content))) continue;
      const partial = `${target}.${process.pid}-${staged.size}.tmp`;
      staged.set(file, {
        target,
        partial,
        before,
        madeFolder: mkdirSync(dirname(target), { recursive: true }),
        placed: false,
      });
      writeFileSync(partial, content);
      if (exists) chmodSync(partial, statSync(target).mode);
    }
    for (const [file, write] of staged) {
      current = file;
      renameSync(write.partial, write.target);
      write.placed = true;
    }
    return [...staged.keys()];
  } catch (error) {
    [...staged.values()].reverse().forEach(undo);
    const blocked = ['EEXIST', 'ENOTDIR', 'EISDIR'].includes(codeOf(error) ?? '');
    const fix = `No file was changed. ${blocked ? 'A file and a folder cannot share a name: give another path.' : 'Check its permissions and the free disk space.'}`;
    throw new Failure(`Cannot write it: ${messageOf(error)}. ${fix}`, { file: current });
  }
}
