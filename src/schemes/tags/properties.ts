/** Our options, and the MSBuild property or environment variable that MinVer has for each. */
export const PROPERTIES = {
  'auto-increment': 'MinVerAutoIncrement',
  'build-metadata': 'MinVerBuildMetadata',
  'default-pre-release-identifiers': 'MinVerDefaultPreReleaseIdentifiers',
  'ignore-height': 'MinVerIgnoreHeight',
  'minimum-major-minor': 'MinVerMinimumMajorMinor',
  'tag-prefix': 'MinVerTagPrefix',
} as const;
export const OVERRIDE = 'MinVerVersionOverride';
export const RETIRED = 'MinVerDefaultPreReleasePhase';
export const ALL_PROPERTIES = [...Object.values(PROPERTIES), OVERRIDE, RETIRED];
export const PACKAGE = 'MinVer';
