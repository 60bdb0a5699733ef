// Compares the flow scheme with GitVersion 6.8.2, in all 28 variables, on generated repositories.
// Usage: tsx __tests__/parity/flow.ts [COMPARISONS] [FIRST_SEED]
import { removeScratch } from '../support/scratch';
import { judge, ourAnswer } from './flow-comparison';
import { questions, recallGitVersion } from './flow-questions';

async function main(wanted = 2000, firstSeed = 1) {
  const tally = { same: 0, different: 0 };
  let seed = firstSeed;
  for (; tally.same + tally.different < wanted; seed++) {
    for (const question of questions(seed)) {
      const { verdict, details } = judge(question, await ourAnswer(question), recallGitVersion(question));
      tally[verdict] = (tally[verdict] ?? 0) + 1;
      if (details) console.log([question.name, ...details].join('\n  '));
    }
    removeScratch();
  }
  console.log(`Seeds ${firstSeed} to ${seed - 1}:`, tally);
  process.exitCode = tally.different > 0 ? 1 : 0;
}

main(...process.argv.slice(2).map(Number));
