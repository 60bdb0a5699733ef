import type { Subcommand } from '../subcommand';

export const dotnet: Subcommand = {
  usage: 'dotnet [arguments...]',
  description: "Reports the version, then runs dotnet with each project's version. Options go before 'dotnet'.",
  verbatim: true,
  run: async (call) => (await import('./versioned-dotnet')).runVersionedDotnet(call),
};
