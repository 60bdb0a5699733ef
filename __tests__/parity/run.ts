// npm run parity -- [height|tags] [comparisons] [first seed]
import { removeScratch } from '../support/scratch';
import { runSeeds } from './comparison';
import { compareHeight } from './height';
import { compareTags } from './tags';

const SCHEMES = { height: compareHeight, tags: compareTags };

async function main([only, wanted = '1000', firstSeed = '1']) {
  for (const [scheme, compare] of Object.entries(SCHEMES).filter(([name]) => !only || name === only)) {
    const { comparisons, shallow, refusedByPeer, differences } = await runSeeds(
      compare,
      Number(firstSeed),
      Number(wanted),
      removeScratch,
    );
    for (const difference of differences) console.log(difference);
    console.log(
      `${scheme}: ${comparisons} comparisons with the tool (which refused ${refusedByPeer} more), ${shallow} of depth 1 with a full clone, ${differences.length} differences`,
    );
    if (differences.length > 0) process.exitCode = 1;
  }
}

void main(process.argv.slice(2));
