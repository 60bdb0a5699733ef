// The `semver` package does the work. This file adds NuGet's differences, and keeps a version as plain data.
import Parsed from 'semver/classes/semver';
import increment from 'semver/functions/inc';
import parse from 'semver/functions/parse';
import { memoized } from '../system/cache';

/** A version as NuGet holds it: SemVer 2, and optionally a fourth number. */
export interface NuGetVersion {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  /** Absent where it is not written, and so in every SemVer 2 version. */
  readonly fourth?: number;
  /** The prerelease label without its dash; empty for a stable version. */
  readonly label: string;
  /** Build metadata without its plus. */
  readonly metadata: string;
}

export const PARTS = ['major', 'minor', 'patch'] as const;
export type Part = (typeof PARTS)[number];

/** NuGet holds each number in 32 bits. */
const MAX_NUMBER = 2 ** 31 - 1;
/** The `semver` package refuses a longer text. NuGet has no limit, and a branch's name can make a longer label. */
const MAX_PARSED_LENGTH = 256;

function areIdentifiers(text: string, mark: '-' | '+'): boolean {
  const isValid = (identifier: string): boolean =>
    parse(`0.0.0${mark}${identifier.slice(0, 200)}`) !== null &&
    /^[\w-]+$/.test(identifier) &&
    !identifier.includes('_');
  return text.split('.').every(isValid);
}

export function isMetadata(text: string): boolean {
  return areIdentifiers(text, '+');
}

export function isLabel(text: string): boolean {
  return areIdentifiers(text, '-');
}

/** Strict SemVer 2, with numbers that NuGet can hold. */
export function parseSemVer(text: string): NuGetVersion | undefined {
  // The `semver` package would also accept a leading `v` and surrounding space, which SemVer does not.
  const [, numbers = '', label = '', metadata = ''] = /^(\d[\d.]*)(?:-([^\s+]+))?(?:\+(\S+))?$/.exec(text) ?? [];
  const isLong = text.length > MAX_PARSED_LENGTH;
  const parsed = numbers ? parse(isLong ? numbers : text) : null;
  if (!parsed || Math.max(parsed.major, parsed.minor, parsed.patch) > MAX_NUMBER) return undefined;
  if (isLong && ((label && !isLabel(label)) || (metadata && !isMetadata(metadata)))) return undefined;
  return { major: parsed.major, minor: parsed.minor, patch: parsed.patch, label, metadata };
}

/** As NuGet reads a version: one to four numbers, which may have leading zeros, and SemVer's label and metadata. */
export function parseNuGetVersion(text: string): NuGetVersion | undefined {
  const [, numbers, rest = ''] = /^(\d+(?:\.\d+){0,3})([-+].*)?$/.exec(text) ?? [];
  const [major, minor = 0, patch = 0, fourth] = numbers?.split('.').map(Number) ?? [];
  const version = major === undefined ? undefined : parseSemVer(`${major}.${minor}.${patch}${rest}`);
  if (!version || fourth === undefined) return version;
  return fourth <= MAX_NUMBER ? { ...version, fourth } : undefined;
}

/** The stable version with one number raised, and those after it set to 0. */
export function incremented(version: NuGetVersion, part: Part): NuGetVersion {
  const [major = 0, minor = 0, patch = 0] = increment(numbersOf(version), part)?.split('.').map(Number) ?? [];
  return { major, minor, patch, label: '', metadata: '' };
}

/** The first three numbers. */
export function numbersOf({ major, minor, patch }: NuGetVersion): string {
  return `${major}.${minor}.${patch}`;
}

export function formatNuGetVersion(version: NuGetVersion): string {
  const { fourth, label, metadata } = version;
  return (
    numbersOf(version) +
    (fourth === undefined ? '' : `.${fourth}`) +
    (label && `-${label}`) +
    (metadata && `+${metadata}`)
  );
}

/** Valid SemVer 2, so without a fourth number. */
export function formatSemVer(version: NuGetVersion): string {
  return formatNuGetVersion({ ...version, fourth: undefined });
}

/** The form in a package's file name and on a feed: with no metadata, and no fourth number of 0. */
export function normalizedVersion(version: NuGetVersion): string {
  return formatNuGetVersion({ ...version, fourth: version.fourth === 0 ? undefined : version.fourth, metadata: '' });
}

export function withoutMetadata(version: string): string {
  return version.replace(/\+.*/, '');
}

/** A version that the `semver` package sorts as NuGet sorts this one. */
const sortKey = memoized((version: NuGetVersion): Parsed => {
  const key = new Parsed(numbersOf(version));
  // NuGet ignores letter case, and reads an identifier as a number if it fits 32 bits, even a negative one. The `~`
  // keeps the `semver` package from reading a larger one as a number.
  const asNuGet = (identifier: string): string | number =>
    /^-?\d+$/.test(identifier) && Math.abs(Number(identifier)) <= MAX_NUMBER
      ? Number(identifier) + MAX_NUMBER
      : `~${identifier.toUpperCase()}`;
  key.prerelease = version.label ? version.label.split('.').map(asNuGet) : [];
  return key;
}, new WeakMap());

/** NuGet's order. A fourth number of 0, letter case and metadata make no difference. */
export function compareVersions(a: NuGetVersion, b: NuGetVersion): number {
  const [left, right] = [sortKey(a), sortKey(b)];
  return left.compareMain(right) || (a.fourth ?? 0) - (b.fourth ?? 0) || left.comparePre(right);
}

export function isSameVersion(a: NuGetVersion, b: NuGetVersion): boolean {
  return compareVersions(a, b) === 0;
}

/** Orders two versions as a config writes them, such as `1.2-beta.{height}`, by their numbers alone. */
export function compareNumbers(a: string, b: string): number {
  const [left, right] = [a, b].map((text) => parseNuGetVersion(/\d+(\.\d+){0,3}/.exec(text)?.[0] ?? ''));
  return left && right ? compareVersions(left, right) : 0;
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

/** Whether NuGet takes two texts for one version, as it does `1.2`, `1.2.0.0` and `1.2.0+abc`. */
export function isSameVersionText(a: string, b: string): boolean {
  const [left, right] = [parseNuGetVersion(a), parseNuGetVersion(b)];
  return left && right ? isSameVersion(left, right) : a === b;
}

/** The one with the highest version, or the highest below `limit`. Among equals it is the first. */
export function highestOf<Release extends { readonly version: NuGetVersion }>(
  all: readonly Release[],
  limit?: NuGetVersion,
): Release | undefined {
  let best: Release | undefined;
  for (const one of all) {
    const counts = !limit || compareVersions(one.version, limit) < 0;
    if (counts && (!best || compareVersions(one.version, best.version) > 0)) best = one;
  }
  return best;
}

/** As `highestOf`, without the prereleases. */
export function highestStable<Release extends { readonly version: NuGetVersion }>(
  all: readonly Release[],
  limit?: NuGetVersion,
): Release | undefined {
  const stable = all.filter(({ version }) => version.label === '');
  return highestOf(stable, limit);
}
