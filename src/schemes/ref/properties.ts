export const SUBATOMIX = 'Subatomix.Build.Versioning.Semantic';
export const TAG_PREFIX = 'VersionTagPrefix';
