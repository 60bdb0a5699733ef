import { execFileSync } from 'node:child_process';
import { clone, HistoryBuilder } from '../support/history';
import { resolveIn, versioning } from '../support/run';
import { cleanEnv } from '../support/scratch';
import { describeWithDotnet, nbgv } from '../support/tools';
import { failure, json } from './repositories';

const config = (settings) => ({ files: { 'version.json': json(settings) } });

const history = new HistoryBuilder();
history.grow(1).commit(config({ version: '1.2-beta', versionHeightOffset: 10 }));
const [left, right] = [
  history.branch('side').commit({ files: { a: '' } }),
  history.commit({ branch: 'side', message: '::error::x' }),
];
history.commit({ merge: ['side'] });
const serviced = history
  .branch('v1.2')
  .commit({ branch: 'v1.2', ...config({ version: '1.2', versionHeightOffset: 10 }) });
history.commit(config({ version: '1.20.0-rc.{height}' }));
history.grow(1).commit(config({ version: '2.0.1' }));
history.commit(config({ version: '3.0', pathFilters: ['./src'] }));
const [counted, filtered] = [history.commit({ files: { 'src/a': '' } }), history.commit({ files: { 'docs/a': '' } })];
const folder = history.write();

const ids = (...numbers) => numbers.map((number) => history.ids[number]).sort();
const found = (version, cwd = folder) =>
  versioning(cwd, ['commits', version, '--quiet']).stdout.trim().split('\n').sort();

test('leads back from every form of the version of every commit', async () => {
  for (const commit of history.ids.slice(2)) {
    const { version, packageVersion, informationalVersion } = await resolveIn(folder, { commit });
    for (const form of new Set([version, packageVersion, informationalVersion]))
      expect([form, found(form)]).toEqual([form, [commit]]);
  }
});

test('gives every commit that shares a public version', () => {
  expect(found('1.2.12-beta')).toEqual(ids(left, right));
  expect(found('3.0.1')).toEqual(ids(counted, filtered));
  expect(found('v1.2.14')).toEqual(ids(serviced));
});

test('shows each subject, as text', () => {
  expect(versioning(folder, ['commits', '1.2.12']).stdout).toContain(`${history.ids[right]} ::error::x\n`);
});

test('fails for a version that no commit has, and for another scheme', () => {
  expect(versioning(folder, ['commits', '1.2.99'])).toEqual(failure(/No commit on any branch or tag/));
  expect(versioning(folder, ['commits', 'latest'])).toEqual(failure(/is no version/, 2));
  expect(versioning(folder, ['commits', '1.2.12', '--scheme', 'tags'])).toEqual(failure(/only a height version/));
});

test('completes a shallow clone, or says that it is one', () => {
  const shallow = clone(folder, '--depth=1');
  expect(versioning(shallow, ['commits', '1.2.14'])).toEqual(failure(/shallow/));
  expect(versioning(shallow, ['commits', '1.2.14', '--quiet', '--fetch', 'always']).stdout).toBe(
    `${history.ids[serviced]}\n`,
  );
});

describeWithDotnet('finds what nbgv finds', () => {
  const withId = `1.2.12.${parseInt(history.ids[left].slice(0, 4), 16)}`;
  test.each(['1.2.12', withId, '1.2.14', '2.0.1.1', '3.0.1'])('%s', (version) => {
    const [program, ...first] = nbgv();
    const theirs = execFileSync(program, [...first, 'get-commits', version, '--quiet'], {
      cwd: folder,
      env: cleanEnv(),
    });
    expect(found(version)).toEqual(theirs.toString().trim().split(/\r?\n/).sort());
  });
});
