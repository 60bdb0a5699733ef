import { Failure, type Place, quote } from '../../errors/failure';
import type { Options } from '../../options/table';
import { splitWords } from '../../options/words';

/** Switches that change nothing in the version, and how many values each takes. */
const NO_EFFECT: Readonly<Record<string, number>> = {
  nocache: 0,
  allowshallow: 0,
  diag: 0,
  verbosity: 1,
  l: 1,
  logfile: 1,
  output: 1,
  outputfile: 1,
};

/** A property or an input that holds further arguments for GitVersion. */
export interface ArgumentSource {
  readonly name: string;
  readonly place?: Place;
  /** The file that a path in it means. */
  readonly pathOf: (written: string) => string;
}

/** Adds the options that the arguments stand for. */
export function withToolArguments(given: Options, text: string, source: ArgumentSource): Options {
  let options = given;
  const words = splitWords(text);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = /^(?:--?|\/)([\w-]+)$/.exec(word)?.[1]?.toLowerCase().replaceAll('-', '') ?? '';
    if (name === 'config') options = { ...options, config: source.pathOf(words.shift() ?? '') };
    else if (name === 'overrideconfig')
      options = { ...options, 'override-config': [...(options['override-config'] ?? []), words.shift() ?? ''] };
    else if (name === 'nofetch') options = { ...options, fetch: 'never' };
    else if (name === 'nonormalize') options = { ...options, normalize: false };
    else if (Object.hasOwn(NO_EFFECT, name)) words.splice(0, NO_EFFECT[name]);
    else
      throw new Failure(
        `${source.name} holds ${quote(word)}, which is not supported. Remove it; -config, -overrideconfig, -nofetch and -nonormalize work.`,
        source.place,
      );
  }
  return options;
}
