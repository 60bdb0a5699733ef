import { execFileSync } from 'node:child_process';
import { EPOCH, git, HistoryBuilder } from '../support/history';
import { cleanEnv } from '../support/scratch';

/** Some of each are in the way of another, as `topic` is of `topic/x`. */
const BRANCHES = ['develop', 'release/2.0.0', 'release/3.0.0', 'release', 'feature/a', 'topic', 'topic/x'];
const TAGS = ['v1.1.0', 'v1.2.0', 'v1.2.0/notes', 'v2.0.0', 'v2.1.0-rc.1', 'v11.0.0', 'nightly'];

/** A remote that people keep pushing to. */
export class ChangingRemote {
  readonly folder;
  /** What has been done, for the report of a failure. */
  readonly log = [];
  private commits = 0;

  constructor(private readonly random) {
    const history = new HistoryBuilder();
    history.commit({ files: { 'version.json': '{"version":"1.0","publicReleaseRefSpec":["^refs/tags/v"]}' } });
    this.folder = history.grow(2).tag('v1.0.0').grow(2).branch('develop').write();
    git(this.folder, 'checkout', '--quiet', '--detach');
  }

  refs(prefix) {
    return git(this.folder, 'for-each-ref', '--format=%(refname)', prefix).split('\n').filter(Boolean);
  }

  private commit(...parents) {
    const date = `${EPOCH + 3600 + ++this.commits * 60} +0000`;
    const args = ['commit-tree', 'HEAD^{tree}', '-m', `Change ${this.commits}`, ...parents.flatMap((id) => ['-p', id])];
    const env = cleanEnv({ GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
    return execFileSync('git', args, { cwd: this.folder, env, stdio: 'pipe' }).toString().trim();
  }

  private run(...args) {
    this.log.push(args.join(' '));
    git(this.folder, ...args);
  }

  private makeRoom(name) {
    for (const ref of this.refs('refs/'))
      if (ref.startsWith(`${name}/`) || name.startsWith(`${ref}/`)) this.run('update-ref', '-d', ref);
  }

  change() {
    const { pick, int, chance } = this.random;
    const branches = this.refs('refs/heads');
    const branch = pick(branches);
    const recent = () => pick(git(this.folder, 'rev-list', '--max-count=3', branch).split('\n'));
    const remove = (refs) => refs.length > 0 && this.run('update-ref', '-d', pick(refs));
    const tag = (name) => {
      this.makeRoom(`refs/tags/${name}`);
      this.run('tag', '--force', ...(chance(0.5) ? ['--message=Release'] : []), name, recent());
    };
    pick([
      () => this.run('update-ref', branch, this.commit(branch)),
      () => this.run('update-ref', branch, this.commit(branch, pick(branches))),
      // A force push, after which the server no longer has what was replaced.
      () => {
        this.run('update-ref', branch, this.commit(recent()));
        git(this.folder, 'reflog', 'expire', '--expire=now', '--all');
        this.run('prune');
      },
      () => {
        const [name, tip] = [`refs/heads/${pick(BRANCHES)}`, this.commit(recent())];
        this.makeRoom(name);
        this.run('update-ref', name, tip);
      },
      () => remove(branches.filter((name) => name !== 'refs/heads/main')),
      () => tag(pick(TAGS)),
      () => tag(TAGS[int(0, 3)]),
      () => tag(pick(this.refs('refs/tags'))?.slice('refs/tags/'.length) ?? 'v1.0.0'),
      () => remove(this.refs('refs/tags')),
    ])();
  }

  /** A branch, a tag or a pull request to build. */
  pickRef() {
    const { pick, int, chance } = this.random;
    if (chance(0.65)) return pick(['refs/heads/main', ...this.refs('refs/heads')]);
    if (chance(0.5)) return pick(this.refs('refs/tags')) ?? 'refs/heads/main';
    const ref = `refs/pull/${int(1, 3)}/merge`;
    this.run('update-ref', ref, this.commit('refs/heads/main', this.commit(pick(this.refs('refs/heads')))));
    return ref;
  }
}
