import { flag, type OptionGroup } from './option';

/** The inputs that publish a release. */
export const RELEASE_OPTIONS = {
  'create-tag': {
    type: flag,
    description: 'Create `tag` on the built commit, in a release build whose `dotnet` commands have passed.',
    default: '`false`',
    actionOnly: true,
  },
} satisfies OptionGroup;
