import { describeWithDotnet } from '../support/tools';
import { runSeeds } from './comparison';
import { compareHeight } from './height';
import { compareTags } from './tags';

test('refusals are no agreement', async () => {
  const { differences } = await runSeeds(() => ({ compared: [[], undefined], shallow: [undefined] }), 1, 5);
  expect(differences).toEqual(['only 5 of 15 questions got an answer']);
});

describeWithDotnet('on seeded random histories, at depth 1 too', () => {
  test.each([
    ['height gives every variable of nbgv', compareHeight],
    ['tags gives the version of minver', compareTags],
  ])('%s', async (_, compare) => {
    expect((await runSeeds(compare, 1, 40)).differences).toEqual([]);
  });
});
