import { closest } from 'fastest-levenshtein';
import { type Place, quote } from '../../../errors/failure';
import { BRANCH_KEYS, IGNORE_KEYS, type Keys, PREVENT_INCREMENT_KEYS, ROOT_KEYS } from './keys';
import { type Section, sectionOf } from './setting';

export interface Warning {
  readonly text: string;
  readonly place?: Place;
}

/** Editors read a schema's address from this key. */
const SCHEMA_KEY = '$schema';

export function unknownKey(key: string, keys: Keys, prefix = ''): string {
  const nearest = closest(key.slice(0, 100).toLowerCase(), Object.keys(keys));
  return `${quote(prefix + key)} is not a key of GitVersion 6.8, and has no effect. The nearest is '${nearest}'.`;
}

/** GitVersion passes over a misspelt key in silence. */
export function unknownKeys(root: Section): Warning[] {
  const check = (given: Section, keys: Keys, prefix: string): Warning[] =>
    [...given].flatMap(([key, setting]) => {
      if (key === SCHEMA_KEY) return [];
      if (!Object.hasOwn(keys, key)) return [{ text: unknownKey(key, keys, prefix), place: setting.place }];
      if (key === 'prevent-increment') return check(sectionOf(setting), PREVENT_INCREMENT_KEYS, `${prefix}${key}.`);
      if (key === 'ignore') return check(sectionOf(setting), IGNORE_KEYS, 'ignore.');
      if (key !== 'branches') return [];
      return [...sectionOf(setting)].flatMap(([name, entry]) =>
        check(sectionOf(entry), BRANCH_KEYS, `branches.${name}.`),
      );
    });
  return check(root, ROOT_KEYS, '');
}
