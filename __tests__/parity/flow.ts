// Compares the flow scheme with GitVersion, in every variable, on generated repositories.
// Usage: tsx __tests__/parity/flow.ts [5|6|7] [COMPARISONS] [FIRST_SEED]
import { removeScratch } from '../support/scratch';
import { judge, LEAST_ANSWERED, ourAnswer } from './flow-comparison';
import { questions, recallGitVersion } from './flow-questions';

const MAJORS = [5, 6, 7];

async function compare(major, wanted = 1000, firstSeed = 1) {
  const tally = { same: 0, different: 0 };
  const sameBy = {};
  let asked = 0;
  let seed = firstSeed;
  for (; tally.same + tally.different < wanted && asked * LEAST_ANSWERED < wanted + 100; seed++) {
    for (const question of questions(seed, major)) {
      const { verdict, details } = judge(question, await ourAnswer(question), recallGitVersion(question));
      asked++;
      tally[verdict] = (tally[verdict] ?? 0) + 1;
      if (verdict === 'same') sameBy[question.how] = (sameBy[question.how] ?? 0) + 1;
      if (details) console.log([question.name, ...details].join('\n  '));
    }
    removeScratch();
  }
  console.log(`GitVersion ${major}, seeds ${firstSeed} to ${seed - 1}:`, tally, '\nThe same, by checkout:', sameBy);
  const tooFew = tally.same + tally.different < asked * LEAST_ANSWERED;
  if (tooFew) console.log(`Fewer than ${LEAST_ANSWERED * 100}% of the questions had two answers to compare.`);
  if (tooFew || tally.different > 0) process.exitCode = 1;
}

async function main(numbers) {
  const majors = MAJORS.includes(numbers[0]) ? [numbers.shift()] : MAJORS;
  for (const major of majors) await compare(major, ...numbers);
}

main(process.argv.slice(2).map(Number));
