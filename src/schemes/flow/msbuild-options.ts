import { resolve } from 'node:path';
import { Failure, quote } from '../../errors/failure';
import type { Options } from '../../options/table';
import { splitWords } from '../../options/words';
import type { ProjectContext } from '../scheme';

const ARGUMENTS = 'GitVersion_CommandLineArguments';
/** Switches that change nothing in the version, and how many values each takes. */
const NO_EFFECT: Readonly<Record<string, number>> = {
  nocache: 0,
  allowshallow: 0,
  diag: 0,
  verbosity: 1,
  l: 1,
  logfile: 1,
};

/** The options that GitVersion.MsBuild's properties stand for. */
export function msbuildOptions({ property, project, location, warn }: ProjectContext): Options {
  const isOn = (name: string): boolean => property(name)?.trim().toLowerCase() === 'true';
  const place = project?.placeOf(ARGUMENTS);
  if (project?.defines(ARGUMENTS) && project.peek(ARGUMENTS) === undefined)
    warn(`${ARGUMENTS} is ignored, because only MSBuild can evaluate it. Give 'config' or 'override-config'.`, place);

  let options: Options = {
    ...(isOn('GitVersion_NoFetchEnabled') && { fetch: 'never' }),
    ...(isOn('GitVersion_NoNormalizeEnabled') && { normalize: false }),
  };
  const words = splitWords(property(ARGUMENTS) ?? '');
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = /^(?:--?|\/)([\w-]+)$/.exec(word)?.[1]?.toLowerCase().replaceAll('-', '') ?? '';
    if (name === 'config')
      options = { ...options, config: resolve(location.folder, (words.shift() ?? '').replaceAll('\\', '/')) };
    else if (name === 'overrideconfig')
      options = { ...options, 'override-config': [...(options['override-config'] ?? []), words.shift() ?? ''] };
    else if (name === 'nofetch') options = { ...options, fetch: 'never' };
    else if (name === 'nonormalize') options = { ...options, normalize: false };
    else if (Object.hasOwn(NO_EFFECT, name)) words.splice(0, NO_EFFECT[name]);
    else
      throw new Failure(
        `${ARGUMENTS} holds ${quote(word)}, which is not supported. Remove it; -config, -overrideconfig, -nofetch and -nonormalize work.`,
        place,
      );
  }
  return options;
}
