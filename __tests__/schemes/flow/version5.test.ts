import { onGitHub } from '../../parity/flow-services';
import { ciCheckout } from '../../support/history';
import { resolveIn } from '../../support/run';
import { SCENARIOS_5 } from './dialect-scenarios';
import { off, released, written } from './scenarios';

const VERSION_5 = { scheme: 'flow', 'config-version': '5' };

test.each(SCENARIOS_5)('%s', async (_, history, branch, config, version) => {
  expect((await resolveIn(written(history(), config, branch), VERSION_5)).version).toBe(version);
});

test('the variables for old NuGet clients are padded, cut to 20 characters and in lower case', async () => {
  const branch = 'feature/JIRA-12-a-rather-long-name';
  const result = await resolveIn(written(off(released(), branch), 'build-metadata-padding: 3', branch), VERSION_5);
  expect(Object.keys(result.variables)).toHaveLength(33);
  expect(result).toMatchObject({
    packageVersion: '1.0.1-JIRA-12-a-rather-long-name.1',
    variables: {
      LegacySemVer: '1.0.1-JIRA-12-a-rather-lo1',
      LegacySemVerPadded: '1.0.1-JIRA-12-a-rather0001',
      NuGetVersionV2: '1.0.1-jira-12-a-rather0001',
      NuGetPreReleaseTagV2: 'jira-12-a-rather0001',
      BuildMetaDataPadded: '002',
      CommitsSinceVersionSourcePadded: '0002',
    },
  });
});

test.each(['v2.0.0', 'v2.0.0-rc.1'])('the triggering tag %s wins, on the branch that GitVersion names', async (tag) => {
  const ref = `refs/tags/${tag}`;
  const origin = written(released().grow(1).tag(tag));
  expect(await resolveIn(ciCheckout(origin, ref), VERSION_5, onGitHub(ref))).toMatchObject({
    version: tag.slice(1),
    tag,
    release: true,
    variables: { BranchName: `tags/${tag}` },
  });
});

test("a detached HEAD that takes its ancestor's tag is no release, and gets a warning", async () => {
  expect(await resolveIn(written(released().grow(2).branch('other'), undefined, 2), VERSION_5)).toMatchObject({
    version: '1.0.0',
    release: false,
    warnings: [expect.stringContaining('the tag of its ancestor, v1.0.0')],
  });
});

test('explain shows the winner and the best loser of each strategy', async () => {
  const history = released();
  for (let minor = 1; minor <= 30; minor++) history.grow(1).tag(`v1.${minor}.0`);
  const folder = written(history.grow(1));
  const shown = async (major) =>
    (await resolveIn(folder, { scheme: 'flow', 'config-version': major })).explanation.candidates.map(
      ({ source }) => source,
    );
  const tags = ['tag v1.30.0 (TaggedCommit)', 'tag v1.29.0 (TaggedCommit)'];
  expect(await shown('5')).toEqual([...tags, 'the fallback (Fallback)']);
  expect(await shown('6')).toEqual(tags);
});

test.each([
  ['branches:\n  main:\n    mode: Mainline', 3, 'Set that mode at the top'],
  ['branches:\n  mine:\n    regex: ^x', 2, "has no 'source-branches'"],
  ['branches:\n  mine:\n    source-branches: []', 2, "has no 'regex'"],
  ['branches:\n  main:\n    source-branches: [trunk]', 3, "names 'trunk'"],
  ['\nnext-verison: 2.0', 2, "is not a key of GitVersion 5.12. The nearest is 'next-version'"],
  ['next-version: soon', 1, "cannot be 'soon'"],
  ['legacy-semver-padding: 999999999', 1, 'from 0 to 20'],
  ["assembly-informational-format: '{env:NOPE}'", 1, "'NOPE' is not set"],
  ['tag-prefix: *nothing', 1, 'has no anchor'],
  ['ignore: &a { sha: *a }', 1, 'nests more than 16 levels'],
])('a fault is reported with its line (%#)', async (config, line, message) => {
  const failure = await resolveIn(written(released().grow(1), config), VERSION_5).catch((error) => error);
  expect([failure.message, failure.place.line]).toEqual([expect.stringContaining(message), line]);
});
