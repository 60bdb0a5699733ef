import { resolve } from 'node:path';
import { Failure, quote } from '../../../errors/failure';
import { existingPath } from '../../../files/lookup';
import type { SchemeContext } from '../../scheme';
import { findGitVersionFile } from '../config-file';
import { refuseVersion5 } from '../version5/guard';
import { type Config, configOf } from './config';
import { overridesOf } from './overrides';
import { overlay, type Section } from './setting';
import { unknownKeys } from './unknown-keys';

export function configFileOf({
  options,
  cwd,
  location,
}: Pick<SchemeContext, 'options' | 'cwd' | 'location'>): string | undefined {
  if (options.config === undefined) return findGitVersionFile(location);
  const path = options.config.replaceAll('\\', '/');
  const found = [cwd, location.folder, location.top ?? cwd]
    .map((folder) => existingPath(resolve(folder, path)))
    .find(Boolean);
  if (found) return found;
  throw new Failure(
    `'config' is ${quote(options.config)}, which does not exist. Give the path of a GitVersion config file.`,
  );
}

export async function loadConfig(file: string | undefined, context: SchemeContext): Promise<Config> {
  const written: Section = file === undefined ? new Map() : (await import('./yaml')).readConfigFile(file);
  await refuseVersion5(written, context);
  for (const { text, place } of unknownKeys(written)) context.warn(text, place);
  return configOf(overlay(written, overridesOf(context.options, context.warn)));
}
