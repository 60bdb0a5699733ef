import type { Subcommand } from '../subcommand';

export const stamp: Subcommand = {
  usage: 'stamp [files...]',
  description: 'Writes the version into AssemblyInfo, project, .props, .nuspec and package.json files. Globs work.',
  flags: [
    { usage: '--props <file>', description: 'Write an MSBuild file that freezes the version for a later build.' },
    { usage: '--dry-run', description: 'Print the changes as a diff, and write nothing.' },
  ],
  async run({ args, flags: { props, dryRun }, options, host }) {
    const { runStamp } = await import('../../stamps/run');
    await runStamp(
      { patterns: args, props: typeof props === 'string' ? props : undefined },
      dryRun === true,
      options,
      host,
    );
  },
};
