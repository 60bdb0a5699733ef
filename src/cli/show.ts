import { quote, UsageFailure } from '../errors/failure';
import { inert, inertJson } from '../host/inert-text';
import { withResolver } from '../schemes/resolver';
import { environmentValues, outputValues, variableValues } from '../version/named-values';
import type { Resolution } from '../version/resolution';
import { toSaved } from '../version/saved';
import type { Subcommand } from './subcommand';

/** Quoted only where a shell would need it, since other readers of such files take quotes literally. */
function assignment([name, value]: readonly [string, string]): string {
  return /^[\w%+,./:=@-]*$/.test(value)
    ? `${name}=${value}`
    : `${name}='${value.replace(/[\r\n]/g, ' ').replaceAll("'", "'\\''")}'`;
}

/** A name in exactly a variable's spelling means that variable, so `Version` is Nerdbank's and `version` is ours. */
function valueNamed(name: string, resolution: Resolution): string {
  const raw = Object.entries(resolution.variables).map(([key, value]) => {
    return [key, typeof value === 'string' ? value : value === null ? '' : inertJson(value)] as const;
  });
  const values = [...outputValues(resolution), ...raw, ...variableValues(resolution)];
  const found =
    values.find(([key]) => key === name) ?? values.find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (found) return found[1];
  const known = [...outputValues(resolution), ...raw].map(([key]) => key).join(', ');
  throw new UsageFailure(`--get cannot be ${quote(name)}. Give one of ${known}.`);
}

/** The command with no subcommand. */
export const show: Subcommand = {
  usage: 'versioning',
  description: 'Prints the version of a .NET build, from its git ref or history and the version config that it has.',
  flags: [
    {
      usage: '--format <format>',
      description: 'Print every output, as JSON or as VERSIONING_* variables.',
      choices: ['text', 'json', 'env'],
    },
    { usage: '--get <name>', description: "Print one output, or one of the scheme's variables." },
  ],
  async run({ flags: { format = 'text', get }, options, host }) {
    if (get !== undefined && format !== 'text')
      throw new UsageFailure('--get and --format do not go together. Remove one.');
    const detailed = get !== undefined || format !== 'text';
    const resolution = await withResolver(options, host, { detailed }, (resolver) => resolver.resolve());
    if (typeof get === 'string') host.print(inert(valueNamed(get, resolution)));
    else if (format === 'json') host.print(inertJson(toSaved(resolution), 2));
    else if (format === 'env') host.print(inert(environmentValues(resolution).map(assignment).join('\n')));
    else host.print(resolution.version);
  },
};
