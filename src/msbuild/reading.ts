// One chunk of the bundle, which a version that rests on no MSBuild file does not load.
export { readerFor } from './project';
export { projectsOfSolution } from './solution';
