import { EPOCH, HistoryBuilder } from '../support/history';

const BUMPS = ['major', 'breaking', 'minor', 'feature', 'minor', 'fix', 'patch', 'none', 'skip'];
const TOPICS = ['login', 'JIRA-12_search', 'ui/dark.mode', 'größe', '007', 'v2-api', 'x'];
const FILES = ['src/app.cs', 'src/app.cs', 'src/lib.cs', 'docs/guide.md', 'README.md'];

/** A team at work: it branches, merges, releases and tags by its workflow's habits, and now and then against them. */
class Team {
  history = new HistoryBuilder();
  /** Branch name to the branch that it was started from. */
  private origins = new Map();
  private version = [0, 1, 0];
  private tags = new Set();
  private clock = EPOCH;
  private serial = 0;

  constructor(
    private random,
    private habits,
  ) {}

  private tick() {
    const { chance, int } = this.random;
    const { dates } = this.habits;
    if (dates === 'equal' || (dates === 'coarse' && chance(0.6))) return this.clock;
    this.clock += int(1, 5) * 3600;
    return dates === 'skewed' && chance(0.15) ? this.clock - int(1, 60) * 3600 : this.clock;
  }

  private live(pattern = /./) {
    return [...this.history.branches.keys()].filter((name) => pattern.test(name));
  }

  private note() {
    const { chance, pick } = this.random;
    if (!chance(this.habits.bumps)) return '';
    return `\n\n${this.habits.major === 7 && chance(0.4) ? '=' : '+'}semver:${pick([' ', ''])}${pick(BUMPS)}`;
  }

  commit(branch) {
    const { chance, pick } = this.random;
    const files = chance(0.05) ? {} : { [pick(FILES)]: `${++this.serial}\n` };
    const subject = pick(['Work', 'Tidy up', 'fix: a slip', 'feat(ui): a button', 'Work', 'chore!: drop the old API']);
    this.history.commit({ branch, files, message: `${subject}${this.note()}\n`, time: this.tick() });
  }

  private start(name, from) {
    if (this.history.branches.has(name)) return;
    this.history.branch(name, from);
    this.origins.set(name, from);
    if (this.random.chance(0.8)) this.commit(name);
  }

  private mergeMessage(from, into) {
    const number = ++this.serial;
    return this.random.pick([
      `Merge branch '${from}' into ${into}`,
      `Merge branch '${from}' into ${into}`,
      `Merge branch '${from}'`,
      `Merge pull request #${number} from team/${from}\n\nA change`,
      `Merge pull request #${number} from team/${from}\n\nA change`,
      `Merge pull request ${number} from ${from} into ${into}`,
      `Merge remote-tracking branch 'origin/${from}' into ${into}`,
      `Merged in ${from} (pull request #${number})`,
      `Merge pull request #${number} in TEAM/app from ${from} to ${into}`,
      `Pull request #${number}: A change\n\nMerge in TEAM/app from ${from} to ${into}`,
      `Finish ${from}`,
      `Merged PR ${number}: ${from}`,
    ]);
  }

  private holds(branch, other) {
    const reached = new Set([this.history.at(branch)]);
    for (const number of reached) this.history.commits[number - 1].parents.forEach((parent) => reached.add(parent));
    return reached.has(this.history.at(other));
  }

  private merge(from, into) {
    const { chance, pick } = this.random;
    if (!this.history.branches.has(into) || this.holds(into, from)) return;
    if (this.holds(from, into) && chance(0.15)) return void this.history.branch(into, from);
    const message = `${this.mergeMessage(from, into)}${this.note()}\n`;
    const files = { [pick(FILES)]: `${++this.serial}\n` };
    this.history.commit({ branch: into, merge: chance(0.1) ? [] : [from], files, message, time: this.tick() });
  }

  private next(part) {
    this.version = this.version.map((number, index) => (index < part ? number : index === part ? number + 1 : 0));
    return this.version.join('.');
  }

  private tag(version, branch) {
    const { chance, pick } = this.random;
    const name = (chance(0.9) ? this.habits.prefix : pick(['', 'V', 'app/'])) + version;
    if (!this.tags.has(name.toLowerCase())) this.history.tag(name, branch, { annotated: chance(0.3) });
    this.tags.add(name.toLowerCase());
  }

  private finish(branch) {
    const { chance } = this.random;
    const { main, trunk } = this.habits;
    const origin = this.origins.get(branch);
    if (/^(release|hotfix)/.test(branch)) {
      const target = origin.startsWith('support') ? origin : main;
      this.merge(branch, target);
      if (chance(0.8)) this.tag(/\d+\.\d+\.\d+/.exec(branch)?.[0] ?? this.next(2), target);
      if (trunk !== main && chance(0.85)) this.merge(chance(0.5) ? branch : main, trunk);
    } else this.merge(branch, origin);
    if (chance(0.65)) this.history.branches.delete(branch);
  }

  private prerelease(branch) {
    const { int, pick } = this.random;
    const [major, minor] = this.version;
    const core = /\d+\.\d+\.\d+/.exec(branch)?.[0] ?? `${major}.${minor + int(0, 1)}.${int(0, 1)}`;
    const label = pick(['alpha.#', 'beta.#', 'beta.#', 'rc.#', '#', 'Beta#', 'beta', 'login.#', 'rc-#', 'alpha.#+7']);
    this.tag(`${core}-${label.replace('#', int(1, 4))}`, branch);
  }

  act() {
    const { chance, int, pick } = this.random;
    const { main, trunk } = this.habits;
    const any = pick(this.live());
    const open = pick(this.live().filter((name) => this.origins.has(name) && !name.startsWith('support')));
    const topic = pick(TOPICS) + (chance(0.5) ? `-${int(1, 9)}` : '');
    const releaseName = () => {
      const version = this.next(chance(0.2) ? 0 : 1);
      return pick([version, version, version, `v${version}`, version.slice(0, -2), `${version}-lts`, 'next']);
    };
    pick([
      () => this.commit(any),
      () => this.commit(any),
      () => this.commit(trunk),
      () => this.start(pick(['feature/', 'feature/', 'features-']) + topic, chance(0.8) ? trunk : any),
      () => this.start(pick(['feature/', 'bugfix/', 'try-']) + topic, chance(0.8) ? trunk : any),
      () => this.start(pick(['release/', 'release/', 'release-']) + releaseName(), trunk),
      () => this.start(`hotfix/${chance(0.6) ? this.next(2) : topic}`, pick([main, ...this.live(/^support/)])),
      () => chance(0.3) && this.start(`support/${this.version[0]}.x`, main),
      () => open && this.finish(open),
      () => open && this.finish(open),
      () => open && this.finish(open),
      () => open && this.history.branches.has(this.origins.get(open)) && this.merge(this.origins.get(open), open),
      () => chance(0.4) && this.merge(any, pick(this.live())),
      () => chance(0.7) && this.tag(this.next(int(1, 2)), chance(0.85) ? main : any),
      () => chance(0.7) && this.prerelease(any),
      () => chance(0.2) && this.tag(pick([`${int(0, 3)}.${int(0, 3)}`, `${this.next(2)}.4`, 'nightly', '0.0.5']), any),
    ])();
  }

  /** Opens a pull request as GitHub does: a merge commit on no branch. */
  propose() {
    const from = this.random.pick(this.live().filter((name) => this.origins.has(name)));
    const into = this.history.branches.has(this.origins.get(from)) ? this.origins.get(from) : this.habits.main;
    if (!from || this.holds(into, from)) return undefined;
    const ref = `refs/pull/${++this.serial}/merge`;
    // From version 7, a message that names the target decides what the pull request inherits from.
    const named = this.habits.major === 7 && this.random.chance(0.6);
    const message = named ? `${this.mergeMessage(from, into)}\n` : 'Merge 1111111 into 2222222\n';
    this.history.ref(ref, this.history.commit({ branch: ref, parents: [into, from], message, time: this.tick() }));
    this.history.branches.delete(ref);
    return { ref, from, into };
  }
}

export function teamHistory(random, workflow, major) {
  const { chance, int, pick } = random;
  const main = pick(['main', 'main', 'master']);
  const trunk = chance(workflow.startsWith('GitFlow') ? 0.9 : 0.1) ? 'develop' : main;
  const dates = pick(['rising', 'rising', 'rising', 'rising', 'coarse', 'equal', 'skewed']);
  const prefix = pick(['v', 'v', '']);
  const team = new Team(random, { major, main, trunk, dates, prefix, bumps: pick([0, 0.05, 0.2]) });
  team.commit(main);
  team.history.branch(trunk, main);
  for (let left = int(3, 60); left > 0; left--) team.act();
  const pullRequests = [team.propose(), team.propose()].filter(Boolean);
  return { history: team.history, main, pullRequests, tags: team.history['tags'].map(({ name }) => name) };
}
