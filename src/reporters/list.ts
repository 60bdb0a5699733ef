import { azure } from './azure';
import { github } from './github';
import type { Reporter } from './reporter';
import { teamcity } from './teamcity';

export const REPORTERS: readonly Reporter[] = [github, azure, teamcity];
