import { resolve } from 'node:path';
import { Failure, quote } from '../errors/failure';
import { isInside } from '../files/lookup';
import { readText } from '../files/text';
import type { ProjectResolution, Resolution } from '../version/resolution';
import { parseSaved } from './saved-format';

/** What the `from` option holds: one result for everything, or a list with one for each project. */
export class SavedResult {
  private readonly saved: ProjectResolution | ProjectResolution[];

  constructor(
    from: string,
    private readonly cwd: string,
  ) {
    const file = /^[{[]/.test(from) ? undefined : resolve(cwd, from);
    this.saved = file === undefined ? parseSaved(from) : parseSaved(readText(file).text, { file });
  }

  list(): ProjectResolution[] {
    return [this.saved].flat();
  }

  /** From a list, the entry for `path` or for the nearest folder above it. */
  resolve(path: string): Resolution {
    const holds = (entry: ProjectResolution): boolean =>
      isInside(resolve(this.cwd, path), resolve(this.cwd, entry.path));
    const length = (entry: ProjectResolution): number => resolve(this.cwd, entry.path).length;
    const entry = Array.isArray(this.saved)
      ? this.saved.filter(holds).sort((a, b) => length(b) - length(a))[0]
      : this.saved;
    if (!entry)
      throw new Failure(`The list in 'from' has no project at ${quote(path)}. Set 'path' to one of its entries.`);
    const resolution: Resolution & { path?: string } = { ...entry };
    delete resolution.path;
    return resolution;
  }
}
