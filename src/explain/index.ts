export { withSubjects } from '../resolver/commit-subjects';
export { explanationText } from './terminal';
