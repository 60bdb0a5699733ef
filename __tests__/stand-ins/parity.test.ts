import { COMMAND_LINES, compareCommandLines } from '../parity/command-lines';
import { describeWithDotnet } from '../support/tools';

// `npm run parity:commands` runs all of the lines.
describeWithDotnet('a stand-in gives the output, files and status of the real tool', () => {
  test.each([
    ['nbgv', 5],
    ['minver', 4],
    ['gitversion5', 2],
    ['gitversion6', 2],
    ['gitversion7', 2],
  ])('%s', (tool, count) => {
    expect(compareCommandLines(tool, COMMAND_LINES[tool].slice(0, count))).toEqual([]);
  });
});
