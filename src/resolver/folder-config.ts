import { join } from 'node:path';
import { shownPath } from '../errors/describe';
import { Failure, orFailure, unlessFailure } from '../errors/failure';
import { foldersUp, namesIn } from '../files/lookup';
import { readText } from '../files/text';
import { memoized } from '../memo/cache';
import { INHERITED_FILE } from '../msbuild/file-kinds';
import { isInside } from '../paths/paths';
import { SCHEMES } from '../schemes/list';
import { SCHEME_NAMES, type SchemeName } from '../version/resolution';
import { agreedVersion, identityOf, type ProjectGroup, ships } from './agreement';
import type { Choice } from './choice';
import type { Conflict } from './conflicts';
import { unlessAgreeing, type Versioned } from './versioned';
import { explainingFailure, type Resolved, withWarnings } from './warnings';

/** Whether a project's files have anything that could give it another version than its folder's. It evaluates none. */
function mayDeviate(root: string, scheme: SchemeName): (member: Versioned) => boolean {
  const otherPackages = SCHEME_NAMES.flatMap((name) => (name === scheme ? [] : SCHEMES[name].packages));
  const words = new RegExp(
    [...otherPackages, ...SCHEMES[scheme].projectProperties, '<Version(Prefix)?\\b'].join('|'),
    'i',
  );
  const mentions = (file: string): boolean => words.test(unlessFailure(() => readText(file).text) ?? '');
  const isConfig = (name: string): boolean =>
    Object.values(SCHEMES).some(({ configFile }) => configFile?.name.test(name));
  const folderMay = memoized((folder: string) =>
    namesIn(folder).some(
      (name) => (folder !== root && isConfig(name)) || (INHERITED_FILE.test(name) && mentions(join(folder, name))),
    ),
  );
  return ({ location: { path, folder } }) =>
    !isInside(path, root) || mentions(path) || foldersUp(folder, root).some(folderMay);
}

/** The shipped projects that may deviate, and the first of the others, which stands for what all of them import. */
async function* projectsToCheck({ members, location }: ProjectGroup, scheme: SchemeName): AsyncGenerator<Versioned> {
  const isSuspect = mayDeviate(location.folder, scheme);
  let hasOne = false;
  for (const member of members) {
    if ((hasOne && !isSuspect(member)) || !(await ships(member, location))) continue;
    hasOne = true;
    yield member;
  }
}

async function settingsOf(versioned: Versioned): Promise<string> {
  return JSON.stringify([(await versioned.choice()).scheme, (await versioned.calculation()).settings]);
}

/**
 * The version of a folder that has a config of its own. That config stands, as it does for the old tools, unless the
 * projects agree on a change to it, such as PublicRelease. As few projects are evaluated as it takes to know.
 */
export async function versionByOwnConfig(own: Versioned, choice: Choice, group: ProjectGroup): Promise<Resolved> {
  const conflicts: Conflict[] = [];
  for await (const member of projectsToCheck(group, choice.scheme)) {
    const settings = await orFailure(settingsOf(member));
    const theirs = await orFailure(member.choice());
    if (theirs instanceof Failure) continue;
    const sharesConfig = theirs.source === 'option' || theirs.fixed || theirs.place?.file === choice.place?.file;
    if (settings instanceof Failure && sharesConfig) throw settings;
    if (settings === (await settingsOf(own))) {
      conflicts.push(...(await member.conflicts()));
      continue;
    }

    // Through GitVersionBaseDirectory, a project has a config file that is not above it.
    const isAdjustment =
      sharesConfig || (theirs.place !== undefined && !isInside(member.location.path, join(theirs.place.file, '..')));
    const agreed = isAdjustment ? await orFailure(agreedVersion(group)) : undefined;
    if (agreed && !(agreed instanceof Failure) && agreed.resolution.scheme === choice.scheme) return agreed;
    const other = await orFailure(member.resolved());
    const { resolution } = await explainingFailure(own.resolved(), conflicts);
    if (other instanceof Failure || identityOf(other.resolution) === identityOf(resolution)) continue;
    const alone = choice.place ? `to ${shownPath(choice.place.file, group.cwd)} for this one alone, or ` : '';
    conflicts.push({
      text: `The version is ${resolution.version}, because ${choice.why}, but ${shownPath(member.location.path, group.cwd)} has ${other.resolution.version}. Set 'path' ${alone}to one project, or use 'list' for a version of each.`,
    });
    break;
  }
  const resolved = await explainingFailure(own.resolved(), conflicts);
  return withWarnings(resolved, unlessAgreeing(conflicts, resolved));
}
