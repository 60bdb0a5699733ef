// npm run bench -- [speed] [tool] [scale] [fetch] [build] [--write] [--no-peers]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/scratch';
import { fetchRows } from './fetching';
import { noopBuildRows } from './noop-build';
import { buildTable, chart, fetchTable, speedTable } from './report';
import { scaleRows, speedRows, toolRows } from './speed';

const words = process.argv.slice(2);
const write = words.includes('--write');
const PAGE = join(projectRoot, 'docs', 'benchmark.md');

const PARTS = {
  speed() {
    const rows = speedRows(!words.includes('--no-peers'));
    if (write) writeFileSync(join(projectRoot, 'docs', 'benchmark.svg'), chart(rows));
    return speedTable(rows);
  },
  tool: () => speedTable(toolRows(!words.includes('--no-peers'))),
  scale: () => speedTable(scaleRows()),
  fetch: async () => fetchTable(await fetchRows()),
  build: () => buildTable(noopBuildRows()),
};

async function main() {
  const asked = Object.keys(PARTS).filter((part) => words.includes(part));
  for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
    const table = await PARTS[part]();
    console.log(`\n${table}\n`);
    const place = new RegExp(`(?<=<!-- ${part} -->\\n)[^]*?(?=<!-- /${part} -->)`);
    if (write) writeFileSync(PAGE, readFileSync(PAGE, 'utf8').replace(place, `\n${table}\n\n`));
  }
}

void main();
