import { readFileSync } from 'node:fs';
import { Failure, quote } from '../../errors/failure';
import { type FileWrite, writeFiles } from '../../files/write';
import { type Project, withProject } from '../project';
import { refSetting, tagsSetting } from './msbuild';
import type { VersionSetting } from './setting';
import { heightSetting } from './version-json';

export async function versionSetting(project: Project): Promise<VersionSetting> {
  switch (project.choice.scheme) {
    case 'height':
      return heightSetting(project);
    case 'ref':
      return refSetting(project);
    case 'tags':
      return tagsSetting(project);
    case 'flow':
      return (await import('./gitversion')).flowSetting(project);
  }
}

/** The writes that would put these files back as they are now. */
export function snapshotOf(writes: readonly FileWrite[]): FileWrite[] {
  return [...new Set(writes.map(({ file }) => file))].map((file) => ({ file, content: readFileSync(file) }));
}

/** Writes, and reads the config afresh: conditions and inheritance can make an edit mean something else. */
export async function writeVersion(
  { options, host }: Project,
  writes: readonly FileWrite[],
  version: string,
): Promise<void> {
  writeFiles(writes);
  const { name, value, place } = await withProject(options, host, versionSetting);
  if (value !== version)
    throw new Failure(
      `After the edit, ${name} would be ${quote(value ?? '')}, not ${quote(version)}. Edit it by hand.`,
      place,
    );
}
