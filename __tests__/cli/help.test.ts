import { UnknownFlag } from '../../src/cli/arguments';
import { withSuggestion } from '../../src/cli/help';

test.each([
  ['--pth', 'Did you mean --path?'],
  ['--psuh', 'Did you mean --push?'],
  ['--version_prefix', 'Did you mean --version-prefix?'],
  ['--json', "See 'versioning --help'."],
  ['--all', "See 'versioning --help'."],
])('%s gets the advice: %s', (typed, advice) => {
  const known = ['--path', '--push', '--from', '--ref', '--version-prefix'];
  expect(withSuggestion(new UnknownFlag(typed, known)).message).toContain(advice);
});
