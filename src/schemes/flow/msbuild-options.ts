import type { Options } from '../../options/table';
import { givenPath } from '../../paths/paths';
import type { ProjectContext } from '../scheme';
import { withToolArguments } from './tool-arguments';

/** The second is spelt so in the package. Version 5 has no other, and projects add to it. */
const ARGUMENT_PROPERTIES = ['GitVersion_CommandLineArguments', 'GitVersion_ToolArgments'];

/** Adds the options that the tool's arguments in one property stand for. */
function withArguments(given: Options, key: string, { property, project, location, warn }: ProjectContext): Options {
  const place = project?.placeOf(key);
  if (project?.defines(key) && project.peek(key) === undefined)
    warn(`${key} is ignored, because only MSBuild can evaluate it. Give 'config' or 'override-config'.`, place);
  const pathOf = (written: string): string => givenPath(location.folder, written);
  return withToolArguments(given, property(key) ?? '', { name: key, place, pathOf });
}

/** The options that GitVersion.MsBuild's properties stand for. */
export function msbuildOptions(context: ProjectContext): Options {
  const isOn = (name: string): boolean => context.property(name)?.trim().toLowerCase() === 'true';
  const switches: Options = {
    ...(isOn('GitVersion_NoFetchEnabled') && { fetch: 'never' }),
    ...(isOn('GitVersion_NoNormalizeEnabled') && { normalize: false }),
  };
  return ARGUMENT_PROPERTIES.reduce((options, key) => withArguments(options, key, context), switches);
}
