import type { OptionGroup, OptionType } from './option';

export const STAND_INS = ['nbgv', 'gitversion', 'minver'] as const;
export type StandIn = (typeof STAND_INS)[number];

const standIns: OptionType<StandIn[]> = {
  placeholder: 'list',
  expected: `any of ${STAND_INS.join(', ')}, separated by commas`,
  parse(value) {
    const names: string[] = value.toLowerCase().match(/[^\s,;]+/g) ?? [];
    const known = STAND_INS.filter((name) => names.includes(name));
    return names.every((name) => name === 'none' || known.some((other) => other === name)) ? known : undefined;
  },
};

export const COMMAND_OPTIONS = {
  commands: {
    type: standIns,
    description:
      "Old tools' commands to put on the PATH of later steps, beside `versioning`: `nbgv`, `gitversion`, `minver`.",
    actionOnly: true,
  },
} satisfies OptionGroup;
