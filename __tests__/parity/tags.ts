import { git } from '../support/history';
import { seeded } from '../support/random';
import { minver } from '../support/tools';
import { ours, runPeer, shallowDifferences } from './comparison';
import { randomHistory } from './histories';

const PREFIXES = ['', '', 'v', 'V', 'lib/v', 'lib-'];
const ENDINGS = [
  '',
  '',
  '',
  '-alpha.1',
  '-ALPHA.1',
  '-beta',
  '-rc.2',
  '-rc.10',
  '-0',
  '-rc.01',
  '+build.5',
  '-rc.2+a',
  '.4',
  '-a-b.c',
  '-99999999999',
];

/** Our option, minver's flag, its variable, and values to try. */
const SETTINGS = [
  ['auto-increment', '-a', 'MinVerAutoIncrement', ['major', 'Minor', 'patch']],
  ['build-metadata', '-b', 'MinVerBuildMetadata', ['ci.7', 'x']],
  ['default-pre-release-identifiers', '-p', 'MinVerDefaultPreReleaseIdentifiers', ['preview', 'beta.1', '0']],
  ['minimum-major-minor', '-m', 'MINVERMINIMUMMAJORMINOR', ['0.1', '1.1', '2', '5.0']],
  ['ignore-height', '-i', 'MinVerIgnoreHeight', ['true']],
  ['tag-prefix', '-t', 'MinVerTagPrefix', ['v', 'v', 'lib/v', 'LIB-']],
] as const;

/** minver's version, at several points of one random history. */
export async function compareTags(seed) {
  const random = seeded(seed);
  const builder = randomHistory(random, () => ({}));
  const tags = new Set<string>();
  let commit = 1;
  for (let count = random.int(0, 16); count > 0; count--) {
    const name = `${random.pick(PREFIXES)}${random.int(0, 2)}.${random.int(0, 1)}${random.chance(0.95) ? `.${random.int(0, 1)}` : ''}${random.pick(ENDINGS)}`;
    if (random.chance(0.7)) commit = random.int(1, builder.commits.length);
    // Names that differ in case alone would be one file on Windows and macOS.
    if (!tags.has(name.toLowerCase())) builder.tag(name, commit, { annotated: random.chance(0.4) });
    tags.add(name.toLowerCase());
  }
  const origin = builder.write();
  const branches = [...builder.branches.keys()];
  const result = { compared: [], shallow: [] };

  let options: Record<string, string>;
  for (let round = 0; round < 5; round++) {
    git(
      origin,
      'checkout',
      '--quiet',
      random.chance(0.5) ? random.pick(branches) : builder.ids[random.int(1, builder.commits.length)],
      '--',
    );
    const [args, env] = [[], {}];
    options = { scheme: 'tags' };
    for (const [option, flag, variable, values] of SETTINGS) {
      if (!random.chance(option === 'tag-prefix' ? 0.5 : 0.15)) continue;
      const value = random.pick(values);
      if (random.chance(0.3)) env[variable] = value;
      else args.push(flag, ...((options[option] = value) === 'true' ? [] : [value]));
    }
    // With no config at all we also take a v, which minver does not.
    if (Object.keys(env).length === 0) options['tag-prefix'] ??= 'none';
    const expected = runPeer(minver(), args, origin, env).stdout.trim();
    const answer = await ours(origin, options, env);
    const actual = 'refused' in answer ? answer.refused : answer.version;
    result.compared.push(
      actual === expected ? [] : [`round ${round}, ${args.join(' ')}: expected ${expected}, got ${actual}`],
    );
  }
  for (const ref of [`refs/heads/${random.pick(branches)}`, 'refs/pull/7/merge'])
    result.shallow.push(await shallowDifferences(origin, ref, options));
  return result;
}
