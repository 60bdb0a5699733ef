import type { Keys } from '../config/keys';
import type { Schema } from '../config/unknown-keys';
import { format, listOf, pattern } from '../config/values';
import { SCHEMA as SCHEMA_6 } from '../version6/keys';

export const NEW_BRANCH_KEYS = { 'custom-version-format': format } satisfies Keys;
export const NEW_ROOT_KEYS = { ...NEW_BRANCH_KEYS, 'version-bump-reset-message': pattern } satisfies Keys;
export const NEW_IGNORE_KEYS = { branches: listOf(pattern), tags: listOf(pattern) } satisfies Keys;

/** The keys of `calculation` and `output` together. */
export const SCHEMA: Schema = {
  name: 'GitVersion 7.0',
  root: { ...SCHEMA_6.root, ...NEW_ROOT_KEYS },
  branch: { ...SCHEMA_6.branch, ...NEW_BRANCH_KEYS },
  sections: { ...SCHEMA_6.sections, ignore: { ...SCHEMA_6.sections.ignore, ...NEW_IGNORE_KEYS } },
};
