export interface SemVer {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  /** The prerelease label without its dash; empty for a stable version. */
  readonly label: string;
  /** Build metadata without its plus. */
  readonly metadata: string;
}

const SHAPE = /^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-([^+]+))?(?:\+(.+))?$/;

export function isMetadata(text: string): boolean {
  return /^[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*$/.test(text);
}

export function isLabel(text: string): boolean {
  return isMetadata(text) && !/(^|\.)0\d+(\.|$)/.test(text);
}

/** Strict SemVer 2, with numbers that NuGet can hold. The `semver` package also takes a `v`, and is slow to load. */
export function parseSemVer(text: string): SemVer | undefined {
  const match = SHAPE.exec(text);
  if (!match) return undefined;
  const [, major, minor, patch, label = '', metadata = ''] = match;
  const version = { major: Number(major), minor: Number(minor), patch: Number(patch), label, metadata };
  const fits = Math.max(version.major, version.minor, version.patch) < 2 ** 31;
  return fits && (!label || isLabel(label)) && (!metadata || isMetadata(metadata)) ? version : undefined;
}

export function numbersOf({ major, minor, patch }: SemVer): string {
  return `${major}.${minor}.${patch}`;
}

export function formatSemVer(version: SemVer): string {
  return numbersOf(version) + (version.label && `-${version.label}`) + (version.metadata && `+${version.metadata}`);
}

export function withoutMetadata(version: string): string {
  return version.replace(/\+.*/, '');
}

function compareIdentifiers(a: string, b: string): number {
  // NuGet reads an identifier as a number only if it is a 32-bit one.
  const [x, y] = [a, b].map((part) =>
    /^-?\d+$/.test(part) && Math.abs(Number(part)) < 2 ** 31 ? Number(part) : undefined,
  );
  if (x !== undefined && y !== undefined) return x - y;
  if (x !== undefined || y !== undefined) return x === undefined ? 1 : -1;
  const [left, right] = [a.toUpperCase(), b.toUpperCase()];
  return left < right ? -1 : Number(left > right);
}

/** NuGet's order: SemVer's, except that labels ignore letter case. */
export function compareVersions(a: SemVer, b: SemVer): number {
  const byNumbers = a.major - b.major || a.minor - b.minor || a.patch - b.patch;
  if (byNumbers !== 0 || !a.label || !b.label) return byNumbers || Number(!a.label) - Number(!b.label);
  const [left, right] = [a.label.split('.'), b.label.split('.')];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order = compareIdentifiers(left[index] ?? '', right[index] ?? '');
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** Makes a tool's version valid where only its identifiers are at fault: stray characters, leading zeros, empty ones. */
export function repairedVersion(text: string): string {
  const [, numbers = '', label = '', metadata = ''] = /^([^-+]*)(?:-([^+]*))?(?:\+(.*))?$/s.exec(text) ?? [];
  const identifiers = (part: string): string[] =>
    part
      .replace(/[^0-9A-Za-z.-]+/g, '-')
      .split('.')
      .filter(Boolean);
  const validLabel = identifiers(label)
    .map((identifier) => identifier.replace(/^0+(?=\d+$)/, ''))
    .join('.');
  const validMetadata = identifiers(metadata).join('.');
  // A label with nothing left in it still marks a prerelease.
  return numbers + (label && `-${validLabel || '0'}`) + (validMetadata && `+${validMetadata}`);
}
