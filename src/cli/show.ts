import { UsageFailure } from '../errors/failure';
import { withResolver } from '../resolver/resolver';
import type { Subcommand } from './subcommand';

/** The command with no subcommand. */
export const show: Subcommand = {
  usage: 'versioning',
  description: 'Prints the version of a .NET build, from its git ref or history and the version config that it has.',
  flags: [
    {
      name: 'format',
      kind: 'value',
      placeholder: 'format',
      description: 'Print every output, as JSON or as VERSIONING_* variables.',
      choices: ['text', 'json', 'env'],
    },
    {
      name: 'get',
      kind: 'value',
      placeholder: 'name',
      description: "Print one output, or one of the scheme's variables.",
    },
  ],
  async run({ flags: { format = 'text', get }, options, host }) {
    if (get !== undefined && format !== 'text')
      throw new UsageFailure('--get and --format do not go together. Remove one.');
    const detailed = get !== undefined || format !== 'text';
    const resolution = await withResolver(options, host, { detailed }, (resolver) => resolver.resolve());
    host.print(detailed ? (await import('./formats')).formatted(resolution, format, get) : resolution.version);
  },
};
