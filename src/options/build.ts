import { lines, type OptionGroup } from './option';

/** The inputs that put the version into a build. */
export const BUILD_OPTIONS = {
  dotnet: {
    type: lines('arguments'),
    description: 'Arguments of a `dotnet` command to run with the version, one command a line.',
    actionOnly: true,
  },
} satisfies OptionGroup;
