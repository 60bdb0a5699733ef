// Rebuilds dist/, and fails if that differs from the commit. git status also sees a file that is new.
import { execFileSync } from 'node:child_process';

await import('./bundle.mjs');

const changes = execFileSync('git', ['status', '--porcelain', '--', 'dist'], { encoding: 'utf8' });
if (changes !== '') {
  console.error(`dist/ is stale:\n${changes}Run 'npm run bundle', and commit dist/.`);
  process.exitCode = 1;
}
