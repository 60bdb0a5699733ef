import { Git } from '../../../src/git/command';
import { commitGraph } from '../../../src/git/read/graph';
import { Repository } from '../../../src/git/read/repository';
import { History } from '../../../src/schemes/flow/history/history';
import { commitsSince } from '../../../src/schemes/flow/history/walks';
import { git, HistoryBuilder } from '../../support/history';
import { seeded } from '../../support/random';
import { cleanEnv } from '../../support/scratch';

const graphOf = (folder) => commitGraph(new Repository(new Git(folder, cleanEnv())), 'HEAD');

test('messages survive whatever they hold, and however the output is cut', async () => {
  const messages = ['größe 😀\n\n1 commit abc\n', '', `${'ü'.repeat(100_000)}\n`, 'no line end'];
  const history = new HistoryBuilder();
  for (const message of messages) history.commit({ message });
  const graph = await graphOf(history.write());
  expect(history.ids.slice(1).map((id) => graph.messageOf(graph.numberOf(id)))).toEqual(messages);
});

test("merge bases and ranges in a tangle of merges are git's, from a walk and from a table alike", async () => {
  const { int, chance } = seeded(1);
  const builder = new HistoryBuilder().grow(1);
  for (let count = 1; count < 300; count++) {
    const near = () => int(Math.max(1, count - 12), count);
    builder.commit({ branch: `b${count}`, parents: [...new Set(chance(0.4) ? [near(), near()] : [near()])] });
  }
  const folder = builder.write();
  const graph = await graphOf(folder);
  const practised = new History(graph);
  for (let round = 0; round < 40; round++) {
    const [a, b] = [int(0, 3), int(0, 299)];
    const [first, second] = [graph.idOf(a), graph.idOf(b)];
    const base = graph.numberOf(git(folder, 'merge-base', first, second));
    expect([new History(graph).mergeBases.of(a, b), practised.mergeBases.of(a, b)]).toEqual([base, base]);
    expect(practised.ancestry.isAncestor(b, a)).toBe(base === b);
    expect(commitsSince(graph, b, a).length).toBe(Number(git(folder, 'rev-list', '--count', `${second}..${first}`)));
  }
});
