import type { SchemeName } from '../version/resolution';
import { flow } from './flow/scheme';
import { height } from './height/scheme';
import { project } from './project/scheme';
import { ref } from './ref/scheme';
import type { Scheme } from './scheme';
import { tags } from './tags/scheme';

export const SCHEMES: Readonly<Record<SchemeName, Scheme>> = { ref, project, height, tags, flow };
