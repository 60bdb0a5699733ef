import type { Config } from './config/config';
import { type BranchName, branchName } from './names';

const MAY_BE_A_MERGE = /^(?:merge|finish |pull request #)/i;
const REMOTE_TRACKING = /^Merge remote-tracking branch '(\S*)'/i;

/** What git and the hosting services write. The group is the merged branch, and the first format that fits wins. */
const FORMATS = [
  /^Merge (?:branch|tag) '([^']*)'/i,
  // SmartGit
  /^Finish (\S*)/i,
  // Bitbucket Server, before and from version 7, and Bitbucket Cloud
  /^Merge pull request #\d+ (?:from|in) [^\n]* from (\S*) to /i,
  /^Pull request #\d[^\n]*\n\r?\nMerge in [^\n]* from (\S*) to /i,
  /^Merged in (\S*) \(pull request #\d+\)/i,
  // GitHub, which puts the owner first
  /^Merge pull request #\d+ (?:from|in) (?:[^\s/]+\/)?(\S*)/i,
  REMOTE_TRACKING,
  // Azure Repos
  /^Merge pull request \d+ from (\S*) into /i,
];

/** The branch that a commit message says was merged. */
export function mergedBranch(message: string, config: Config): BranchName | undefined {
  if (message === '') return undefined;
  for (const format of config.mergeFormats) {
    const match = format.match(message);
    if (match) return branchName(match.groups.get('SourceBranch') ?? '');
  }
  if (!MAY_BE_A_MERGE.test(message)) return undefined;
  for (const format of FORMATS) {
    const name = format.exec(message)?.[1];
    if (name === undefined) continue;
    return branchName(format === REMOTE_TRACKING ? name.replace(/^(?:refs\/remotes\/)?/, 'refs/remotes/') : name);
  }
  return undefined;
}
