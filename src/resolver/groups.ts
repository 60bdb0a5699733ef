// One chunk of the bundle, which the version of a single project does not load.
export { agreedVersion, decidersOf } from './agreement';
export { versionByOwnConfig } from './folder-config';
