import type { Subcommand } from '../subcommand';

export const msbuild: Subcommand = {
  usage: 'msbuild',
  description: 'Answers the Versioning.Action NuGet package, which runs it during a build.',
  standalone: true,
  run: async ({ host }) => (await import('./package-request')).answerRequest(host),
};
