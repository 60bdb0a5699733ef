import { describeWithDotnet } from '../support/tools';
import { judge, LEAST_ANSWERED, ourAnswer } from './flow-comparison';
import { questions, recallGitVersion } from './flow-questions';

describeWithDotnet('the flow scheme beside GitVersion', () => {
  test.each([
    [5, 3],
    [5, 4],
    [6, 3],
    [6, 4],
    [6, 5],
    [6, 6],
    [7, 3],
  ])('version %i gives the same variables all over generated repository %i', async (major, seed) => {
    const judged = [];
    for (const question of questions(seed, major)) {
      judged.push({ name: question.name, ...judge(question, await ourAnswer(question), recallGitVersion(question)) });
    }
    expect(judged.filter(({ verdict }) => verdict === 'different')).toEqual([]);
    expect(judged.filter(({ verdict }) => verdict === 'same').length).toBeGreaterThanOrEqual(
      judged.length * LEAST_ANSWERED,
    );
  });
});
