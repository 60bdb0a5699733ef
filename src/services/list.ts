import { azure } from './azure';
import { github } from './github';
import type { Service } from './service';
import { teamcity } from './teamcity';

/** The first that detects itself is the service. */
export const SERVICES: readonly Service[] = [github, azure, teamcity];
