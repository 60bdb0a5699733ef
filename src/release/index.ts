// The release commands, loaded together and only when one is used.
export { commitsOf } from './commits';
export { init } from './init';
export { prepareRelease } from './prepare-release';
export { withProject } from './project';
export { setVersion } from './set-version';
export { tagRelease } from './tag';
