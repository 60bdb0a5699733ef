import { appveyor } from './appveyor';
import { azure } from './azure';
import { bitbucket } from './bitbucket';
import { buildkite } from './buildkite';
import { circleci } from './circleci';
import { drone, woodpecker } from './drone';
import { github } from './github';
import { gitlab } from './gitlab';
import { jenkins } from './jenkins';
import type { Reporter } from './reporter';
import { teamcity } from './teamcity';

export const REPORTERS: readonly Reporter[] = [
  github,
  azure,
  teamcity,
  gitlab,
  jenkins,
  appveyor,
  bitbucket,
  buildkite,
  circleci,
  drone,
  woodpecker,
];
