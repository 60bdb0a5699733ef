// One chunk of the bundle, which a version that depends on no MSBuild file does not load.
export { readerFor } from './project';
export { projectsOfSolution } from './solution';
