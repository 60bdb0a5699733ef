export { withSubjects } from './subjects';
export { explanationText } from './terminal';
