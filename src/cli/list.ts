import { inertJson, inertLine } from '../host/inert-text';
import { withResolver } from '../resolver/resolver';
import { toSaved } from '../resolver/saved-format';
import type { Subcommand } from './subcommand';

export const list: Subcommand = {
  usage: 'list',
  description: 'Prints the version of every project below the path, from one pass over history.',
  flags: [
    {
      name: 'format',
      kind: 'value',
      placeholder: 'format',
      description: 'As JSON, an array of results, each with its path.',
      choices: ['text', 'json'],
    },
  ],
  async run({ flags: { format }, options, host }) {
    const projects = await withResolver(options, host, { many: true, detailed: format === 'json' }, (resolver) =>
      resolver.list(),
    );
    const width = Math.max(...projects.map(({ path }) => path.length));
    const lines = projects.map(({ path, version }) => inertLine(`${path.padEnd(width)}  ${version}`));
    host.print(format === 'json' ? inertJson(projects.map(toSaved), 2) : lines.join('\n'));
  },
};
