import type { Explanation } from './explanation';

export const SCHEME_NAMES = ['ref', 'height', 'tags', 'flow'] as const;
export type SchemeName = (typeof SCHEME_NAMES)[number];

/** A scheme's own values, under the names and with the values that its tool prints as JSON. */
export type Variables = Readonly<Record<string, unknown>>;

/** A build's version, as plain data. */
export interface Resolution {
  readonly scheme: SchemeName;
  /** Always valid SemVer 2. */
  readonly version: string;
  readonly release: boolean;
  readonly tag: string;
  readonly packageVersion: string;
  readonly assemblyVersion: string;
  readonly fileVersion: string;
  readonly informationalVersion: string;
  /** These three are empty when there is none. */
  readonly commit: string;
  readonly ref: string;
  readonly previousTag: string;
  readonly variables: Variables;
  readonly explanation: Explanation;
}

/** One entry of a list. `path` is relative to the working folder, with forward slashes. */
export interface ProjectResolution extends Resolution {
  readonly path: string;
}
