import { describeWithDotnet } from '../support/tools';
import { judge, ourAnswer } from './flow-comparison';
import { questions, recallGitVersion } from './flow-questions';

describeWithDotnet('the flow scheme beside GitVersion 6.8.2', () => {
  test.each([3, 4, 5, 6])('gives the same 28 variables all over generated repository %i', async (seed) => {
    const judged = [];
    for (const question of questions(seed)) {
      judged.push({ name: question.name, ...judge(question, await ourAnswer(question), recallGitVersion(question)) });
    }
    expect(judged.filter(({ verdict }) => verdict === 'different')).toEqual([]);
    expect(judged.filter(({ verdict }) => verdict === 'same').length).toBeGreaterThan(2);
  });
});
