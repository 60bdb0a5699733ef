import { resolveIn } from '../../support/run';
import { SCENARIOS_7 } from './dialect-scenarios';
import { released, withDevelop, written } from './scenarios';

const VERSION_7 = { scheme: 'flow', 'config-version': '7' };

test.each(SCENARIOS_7)('%s', async (_, history, branch, config, version) => {
  expect((await resolveIn(written(history(), config, branch), VERSION_7)).version).toBe(version);
});

test('the variables have their new names', async () => {
  const history = withDevelop();
  const config = "output:\n  branches:\n    develop:\n      custom-version-format: '{Major}{PreReleaseLabelWithDash}'";
  const { variables } = await resolveIn(written(history, config, 'develop'));
  expect(Object.keys(variables)).toHaveLength(33);
  expect(variables).toMatchObject({
    PreReleaseLabel: 'alpha.2',
    PreReleaseLabelName: 'alpha',
    CustomVersion: '1-alpha.2',
    SemVerSourceSemVer: '1.0.0',
    SemVerSourceSha: history.ids[1],
    SemVerSourceIncrement: 'Minor',
    CommitCountSourceDistance: 2,
  });
});

test('an override may name a key in a section', async () => {
  const history = released().grow(1);
  const options = {
    ...VERSION_7,
    'override-config': 'calculation.branches.main.label=g{ShortSha}\nnext-version=2.0.0',
  };
  expect((await resolveIn(written(history), options)).version).toBe(`2.0.0-g${history.ids[2].slice(0, 7)}.1`);
});

test('GIT_BRANCH names the branch locally too', async () => {
  const { version } = await resolveIn(written(released().grow(1)), VERSION_7, { GIT_BRANCH: 'feature/x' });
  expect(version).toBe('1.0.1-x.1+1');
});

test.each([
  ['output:\n  next-version: 2.0.0', "'output.next-version' belongs under 'calculation'"],
  ['calculation:\n  branches:\n    main: { pre-release-weight: 1 }', "belongs under 'output'"],
  ['calculation:\n  workflow: GitFlow/v1', 'belongs at the top level'],
  ['calculation:\n  lable: x', "'lable' is not a key of GitVersion 7.0. The nearest is 'label'"],
  ['calculation: 3', 'must hold keys and values'],
  ["calculation:\n  branches:\n    main: { label: '{Nope}' }", "The label '{Nope}' cannot be filled"],
])('%j is refused', async (config, message) => {
  await expect(resolveIn(written(released().grow(1), config))).rejects.toThrow(message);
});
