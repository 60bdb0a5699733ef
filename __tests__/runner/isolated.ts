// The first process in the namespaces that run.ts makes.
import { availableParallelism } from 'node:os';
import { Act } from './act';
import { Gitea } from './gitea';
import { GUIDES } from './guide-scenarios';
import { INIT } from './init-scenarios';
import { OWN_RELEASE } from './own-release';
import { requireLoopbackOnly } from './programs';
import { RECIPES } from './recipe-scenarios';
import { Repository } from './repository';

const [programs, node, ...words] = process.argv.slice(2);

async function main() {
  requireLoopbackOnly();
  const waiting = Object.entries({ ...OWN_RELEASE, ...GUIDES, ...INIT, ...RECIPES }).filter(
    ([name]) => words.length === 0 || words.some((word) => name.includes(word)),
  );
  const gitea = await Gitea.start(programs);
  const act = new Act(programs, node, gitea);
  let [started, passed, failed] = [0, 0, 0];

  async function work() {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const [name, scenario] = next;
      const start = Date.now();
      try {
        await scenario(await Repository.create(`team${++started}`, gitea, act));
        console.log(`ok      ${name} (${Math.round((Date.now() - start) / 1000)} s)`);
        passed++;
      } catch (error) {
        console.log(`FAILED  ${name}\n${error.stack}\n`);
        failed++;
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
  console.log(`${passed} passed, ${failed} failed`);
  return failed === 0 && passed > 0 ? 0 : 1;
}

// The first process of a PID namespace gets only the signals that it handles.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

void main().then((status) => process.exit(status));
