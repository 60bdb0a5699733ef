import { dirname } from 'node:path';
import { Failure, quote } from '../../errors/failure';
import type { Options } from '../../options/table';
import type { Bump } from '../../release/bump-table';
import { withRelease } from '../../release/changelog';
import { isHighEnough, largestFirst } from '../../release/next-version';
import { prefixOf } from '../../release/tag-name';
import { allOrNothing } from '../../release/transaction';
import { snapshotOf } from '../../release/write-version';
import type { Resolver } from '../../resolver/resolver';
import { SCHEMES } from '../../schemes/list';
import { type FileEdit, writesFor } from '../../system/files/edits';
import { writeFiles } from '../../system/files/write';
import type { Host } from '../../system/host';
import { shownPath } from '../../system/shown-paths';
import { firstOf } from '../../version/changes';
import { isSameVersion, normalizedVersion, numbersOf, PARTS } from '../../version/nuget-version';
import { apparentPrefix } from '../../version/version-tag';
import { changelogIn, withAnyFeed, withReleaseHistory } from '../release-history';
import { type BumpCandidate, bumpCandidates } from './candidates';
import { type Floor, floorOf, groupsOf, isRaised, passOnReleases, settingOf, type VersionGroup } from './groups';

interface GroupBump extends Omit<Bump, 'path' | 'reasons'> {
  readonly group: VersionGroup;
  readonly edits: readonly FileEdit[];
}

async function addApiBreaks(candidates: readonly BumpCandidate[], resolver: Resolver): Promise<void> {
  const changed = candidates.filter(({ reasons, last }) => reasons.length > 0 && last?.published);
  const asked = changed.map(({ project, name, last }) => ({
    project: project.file,
    id: name,
    baseline: last?.published,
  }));
  const breaks = await (await import('../pack-aside')).apiBreaksOf(asked, resolver);
  for (const [index, { reasons }] of changed.entries())
    for (const text of breaks[index] ?? []) reasons.push({ step: 'major', text: `API: ${text}` });
}

/** The version in the form that the setting has: with its label, and as many numbers. */
function writtenLike(old: string, { version }: Floor, countsHeight: boolean): string {
  const [, numbers = '', rest = ''] = /^v?([\d.]*\d)(.*)$/s.exec(old) ?? [];
  const count = numbers.split('.').length;
  // The third number is the height. Where that has not counted the change, only a new minor version can rise above it.
  if (countsHeight && count === 2) return `${version.major}.${version.minor + Number(version.patch > 0)}${rest}`;
  return numbersOf(version) + (count === 4 ? '.0' : '') + rest;
}

function bumpOf(group: VersionGroup, floor: Floor, { entry, current }: BumpCandidate): GroupBump {
  const { setting } = group;
  const { last, step, version } = floor;
  if (setting instanceof Failure) throw setting;
  const prefix = (last.tag === undefined ? undefined : apparentPrefix(last.tag)) ?? prefixOf(entry);
  if (!setting) {
    // A minimum in the config, or a release candidate's tag, may be heading for more.
    const next = isHighEnough(current, version) ? current : version;
    const [to, taken] = [numbersOf(next), PARTS.find((part) => next[part] !== last.version[part]) ?? step];
    return { group, from: normalizedVersion(last.version), to, step: taken, tag: prefix + to, edits: [] };
  }
  const countsHeight = SCHEMES[entry.scheme].history !== 'none' && entry.ownPackageVersion === undefined;
  const from = setting.value ?? '';
  const to = setting.accept(writtenLike(from, floor, countsHeight));
  const isMinorForHeight = countsHeight && step === 'patch' && /^\d+\.\d+(?![\d.])/.test(to);
  return {
    group,
    from,
    to,
    step: isMinorForHeight ? 'minor' : step,
    tag: countsHeight ? '' : prefix + to,
    edits: setting.edits(to),
  };
}

/** A project's own changelog. The repository's is for a release only where all projects share its version. */
function changelogEdits({ group, from, to, tag }: GroupBump, isOnlyGroup: boolean, resolver: Resolver): FileEdit[] {
  const { top, folder } = resolver.locate();
  const shared = isOnlyGroup ? [folder, top ?? folder] : [];
  const files = new Set(
    [...group.members.map(({ project }) => dirname(project.file)), ...shared].flatMap((one) => changelogIn(one) ?? []),
  );
  const wasReleased = group.members.some(({ current, releases }) =>
    releases.some(({ version }) => isSameVersion(version, { ...current, label: '' })),
  );
  const release = {
    version: to,
    tag: tag || `v${to}`,
    now: resolver.host.now,
    replaces: group.setting && tag && !wasReleased ? from : undefined,
  };
  return [...files].map((file) => ({ file, change: (text) => withRelease(text, release) }));
}

/** Writes all files or none. Conditions and imports can make an edit mean something else, so the files are read again. */
async function write(bumps: readonly GroupBump[], edits: readonly FileEdit[], resolver: Resolver): Promise<void> {
  const { log, cwd } = resolver.host;
  const writes = writesFor(edits);
  const before = snapshotOf(writes);
  const verify = async (): Promise<void> => {
    const edited = resolver.with({});
    for (const { group, to } of bumps) {
      const [member] = group.setting ? group.members : [];
      const found = member && (await settingOf(member, edited));
      if (found && found.value !== to)
        throw new Failure(
          `After the edit, ${found.name} would be ${quote(found.value ?? '')}, not ${quote(to)}. Edit it by hand.`,
          found.place,
        );
    }
  };
  const steps = [(): unknown => writeFiles(writes), verify];
  await allOrNothing({ steps, undo: () => Boolean(writeFiles(before)), byHand: "See 'git diff'." }, (text) =>
    log.warn(text),
  );
  if (writes.length > 0)
    log.info(`Edited ${writes.map(({ file }) => shownPath(file, cwd)).join(', ')}. Nothing is committed.`);
}

/** Says why projects are not in the table. */
function remarkOnLeftOut(groups: readonly VersionGroup[], raised: readonly GroupBump[], resolver: Resolver): void {
  const { log } = resolver.host;
  const left = groups.filter((group) => !raised.some((one) => one.group === group)).flatMap(({ members }) => members);
  const named = (members: readonly BumpCandidate[]): string => firstOf(members.map(({ name }) => name)).join(', ');
  const unreleased = left.filter(({ last }) => !last);
  const highEnough = left.filter(({ last, reasons }) => last && reasons.length > 0);
  const fix =
    resolver.options.feed === undefined
      ? "among the tags. If there is one, give --feed, or set the prefix of the project's tags"
      : 'on the feed or among the tags. A first version is yours to choose';
  if (unreleased.length > 0) log.info(`No stable release of ${named(unreleased)} was found ${fix}.`);
  if (highEnough.length > 0) log.info(`Changed, with a version that is high enough already: ${named(highEnough)}.`);
}

/** Warns of a release that would go wrong. */
function warnOf(
  bump: GroupBump,
  raised: readonly GroupBump[],
  groups: readonly VersionGroup[],
  resolver: Resolver,
): void {
  const { group } = bump;
  const untagged = groups
    .filter((other) => !other.setting && !raised.some((one) => one.group === other))
    .flatMap(({ members }) => members);
  for (const { name, releases, project } of group.members) {
    if (releases.some(({ version }) => normalizedVersion(version) === bump.to))
      resolver.warn(`${name} ${bump.to} has been released from another branch. Merge or rebase first.`);

    for (const other of untagged.filter(
      (one) => one.current.label !== '' && project.references.all.includes(one.project.file),
    ))
      resolver.warn(
        `${name} references ${other.name}, which is the prerelease ${normalizedVersion(other.current)} at this commit. Tag it too, or nobody can restore ${name}.`,
      );
  }
}

/** Raises the version of each project that needs a release, and gives what it did. */
export function bump(dryRun: boolean, options: Options, host: Host): Promise<Bump[]> {
  return withReleaseHistory(options, host, true, async (resolver) => {
    const candidates = await withAnyFeed(resolver, async (feed) => {
      const found = await bumpCandidates(resolver, feed);
      if (options['check-api']) await addApiBreaks(found, resolver);
      return found;
    });
    const groups = await groupsOf(candidates, resolver);
    passOnReleases(groups);
    const bumps = groups.flatMap((group) => {
      const [floor, [first]] = [floorOf(group), group.members];
      return floor && first && isRaised(group, floor) ? [bumpOf(group, floor, first)] : [];
    });
    remarkOnLeftOut(groups, bumps, resolver);
    for (const one of bumps) warnOf(one, bumps, groups, resolver);
    const edits = bumps.flatMap((one) => [...one.edits, ...changelogEdits(one, groups.length === 1, resolver)]);
    if (!dryRun) await write(bumps, edits, resolver);

    return bumps
      .flatMap(({ group: { members }, from, to, step, tag }) => {
        const leader = members.find(({ reasons }) => reasons.length > 0)?.name ?? '';
        return members.map(({ entry: { path }, reasons }) => {
          const texts = reasons.toSorted(largestFirst).map(({ text }) => text);
          return {
            path,
            from,
            to,
            step,
            tag,
            reasons: texts.length > 0 ? firstOf(texts) : [`shares its version with ${leader}`],
          };
        });
      })
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  });
}
