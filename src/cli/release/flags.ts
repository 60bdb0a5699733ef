import type { Call, Flag } from '../subcommand';

export const DRY_RUN: Flag = {
  name: 'dry-run',
  kind: 'switch',
  description: 'Say what would be done, and change nothing.',
};

/** The value of a flag that takes one. As with an option, an empty one is not given. */
export function textFlag(flags: Call['flags'], name: string): string | undefined {
  const value = flags[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}
