import type { Subcommand } from './subcommand';

const standIn = (name: string, tool: string, run: Subcommand['run']): Subcommand => ({
  usage: `${name} [arguments...]`,
  description: `Takes the command line of ${tool}, and prints what that prints. Our options go before '${name}'.`,
  verbatim: true,
  run,
});

/** The subcommands for moving over from another tool. */
export const MOVING_SUBCOMMANDS: readonly Subcommand[] = [
  standIn('nbgv', 'Nerdbank.GitVersioning', async ({ args, options, host }) =>
    (await import('../stand-ins/nbgv')).runNbgv(args, options, host),
  ),
  standIn('gitversion', 'GitVersion', async ({ args, options, host }) =>
    (await import('../stand-ins/gitversion')).runGitVersion(args, options, host),
  ),
  standIn('minver', 'MinVer', async ({ args, options, host }) =>
    (await import('../stand-ins/minver')).runMinVer(args, options, host),
  ),
];
