// Runs the bundles on Windows, or else on Windows programs under Wine, and compares with what they gave on Linux.
//   npm run test:windows [-- WORDS]     the scenarios whose names hold the words
//   npm run test:windows -- --record    runs them on this machine, and writes recorded.json
import { deepStrictEqual } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Bundles } from './bundles';
import { SCENARIOS } from './scenarios';
import { thisMachine } from './system';
import { startWine } from './wine';

const RECORDED = join(__dirname, 'recorded.json');
const AT_ONCE = 3;

async function main() {
  const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
  const pending = Object.keys(SCENARIOS).filter((name) => name.includes(positionals.join(' ')));
  if (pending.length === 0) throw new Error(`No scenario has '${positionals.join(' ')}' in its name.`);
  if (values.record && process.platform === 'win32') throw new Error('Record on Linux: Windows is what is tested.');
  const recorded = JSON.parse(readFileSync(RECORDED, 'utf8'));
  const system = values.record || process.platform === 'win32' ? thisMachine() : await startWine();
  const bundles = new Bundles(system);

  const total = pending.length;
  let failed = 0;
  const work = async () => {
    for (let name = pending.shift(); name !== undefined; name = pending.shift()) {
      try {
        const result = JSON.parse(JSON.stringify(await SCENARIOS[name](bundles)));
        if (values.record) recorded[name] = result;
        else deepStrictEqual(result, recorded[name]);
        console.log(`ok      ${name}`);
      } catch (error) {
        failed++;
        console.log(`FAILED  ${name}\n${error.message.replace(/^/gm, '        ')}`);
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  system.stop();

  const inOrder = Object.fromEntries(Object.keys(SCENARIOS).map((name) => [name, recorded[name]]));
  if (values.record) writeFileSync(RECORDED, `${JSON.stringify(inOrder, undefined, 2)}\n`);
  const seconds = Math.round(process.uptime());
  console.log(
    `${total - failed} of ${total} scenarios passed on ${system.name}: ${bundles.runs} runs in ${seconds} s.`,
  );
  return failed === 0 ? 0 : 1;
}

main().then(
  (status) => process.exit(status),
  (error) => {
    console.error(error.message);
    process.exit(1);
  },
);
