import { EPOCH, HistoryBuilder } from '../support/history';

/**
 * A seeded random history: merges both ways, criss-cross and octopus merges, a second root, and equal or skewed dates.
 * `filesFor(tree, isRoot)` gives a commit's changes, where `tree` is what its first parent holds.
 */
export function randomHistory(random, filesFor) {
  const builder = new HistoryBuilder();
  const trees = [];
  const clock = random.pick(['steady', 'steady', 'equal', 'skewed']);
  const add = (branch, parents) => {
    const before = trees[parents[0]] ?? {};
    // A merge takes some of each other parent's files, as a real one does.
    const taken = parents.slice(1).flatMap((parent) => Object.entries(trees[parent]).filter(() => random.chance(0.7)));
    const own = parents.length < 2 || random.chance(0.2) ? filesFor(before, parents.length === 0) : {};
    const files = { ...Object.fromEntries(taken), ...own };
    const time = { steady: undefined, equal: EPOCH, skewed: EPOCH + random.int(0, 5000) }[clock];
    const number = builder.commit({
      branch,
      parents,
      files,
      time,
      zone: ['+0000', '-0700', '+0530'][trees.length % 3],
    });
    trees[number] = Object.fromEntries(
      Object.entries({ ...before, ...files }).filter(([, content]) => content !== null),
    );
  };

  add('main', []);
  for (let step = random.int(3, 45); step > 0; step--) {
    const names = [...builder.branches.keys()];
    const [one, other] = [random.pick([...names, 'main']), random.pick(names)];
    const tips = (...branches) => [...new Set(branches.map((branch) => builder.at(branch)))];
    const roll = random.int(0, 99);
    if (roll < 52) add(one, tips(one));
    else if (roll < 68)
      add(`${random.pick(['feature/', 'release/v', 'fix-'])}${step}`, [random.int(1, builder.commits.length)]);
    else if (roll < 88) add(one, tips(one, other));
    else if (roll < 93) add(one, tips(one, other, random.pick(names), random.pick(names)));
    else if (roll < 98) {
      const crossed = tips(one, other);
      add(one, crossed);
      add(other, crossed.toReversed());
    } else add(`orphan${step}`, []);
  }
  const pulled = random.pick([...builder.branches.keys()]);
  add('pull', [...new Set([builder.at('main'), builder.at(pulled)])]);
  builder.ref('refs/pull/7/merge', 'pull').branches.delete('pull');
  return builder;
}
