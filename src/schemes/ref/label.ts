import { Failure, quote } from '../../errors/failure';
import type { GitRef } from '../../version/git-ref';
import { shortHash } from '../../version/short-hash';

export interface Label {
  readonly text: string;
  /** Each change made to the name, in words. */
  readonly repairs: readonly string[];
}

/** `b.45`, or `20261221.T154854Z`: the letters keep a leading zero in the time legal. */
export function counterTag(counter: string, now: Date): string {
  if (counter !== 'timestamp') return `b.${counter.replace(/\b0+(?=\d)/g, '')}`;
  return `${now.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '.T')}Z`;
}

function nameOf(ref: GitRef): string {
  if ('number' in ref) return `${ref.kind === 'pull-request' ? 'pr' : 'queue'}.${ref.number}`;
  return ref.kind === 'branch' ? ref.name : ref.text;
}

const REPAIRS: readonly (readonly [what: string, repair: (name: string) => string])[] = [
  ['Characters that a label may not hold became dashes', (name) => name.replace(/[^0-9A-Za-z.-]+/g, '-')],
  ['Empty identifiers were dropped', (name) => name.split('.').filter(Boolean).join('.')],
  ['Leading zeros were dropped', withoutLeadingZeros],
];

function withoutLeadingZeros(name: string): string {
  return name.replace(/(^|\.)0+(?=\d+(\.|$))/g, '$1');
}

/** The prerelease label for a ref that is no release tag. `room` is how long it may be. */
export function labelFor(ref: GitRef, counter: string, room: number): Label {
  const original = nameOf(ref);
  const repairs: string[] = [];
  let name = original;
  const change = (what: string, to: string): void => {
    if (to !== name) repairs.push(`${what}: ${quote(name)} → ${quote(to)}.`);
    name = to;
  };

  for (const [what, repair] of REPAIRS) change(what, repair(name));
  // The letter keeps a hash that happens to be all digits from being read as a number.
  const hash = `h${shortHash(original)}`;
  if (!/[0-9A-Za-z]/.test(name)) change('The name has no ASCII letter or digit, so its hash stands for it', hash);

  const roomForName = room - counter.length - 1;
  if (name.length > roomForName) {
    if (roomForName < Math.min(hash.length, name.length)) {
      const short = Math.min(hash.length, name.length) - roomForName;
      throw new Failure(
        `'max-length' leaves no room for a name and the counter ${quote(counter)}. Raise it by at least ${short}, or give 0 for no limit.`,
      );
    }
    const kept = name.slice(0, Math.max(0, roomForName - hash.length - 1)).replace(/[.-]+$/, '');
    change(
      "The name was cut to fit 'max-length', and a hash keeps it apart from others",
      kept ? `${kept}-${hash}` : hash,
    );
  }
  return { text: `${name}.${counter}`, repairs };
}
