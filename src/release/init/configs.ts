import { join } from 'node:path';
import { shownPath } from '../../errors/describe';
import { fileAbove } from '../../files/lookup';
import { findGitVersionFile } from '../../schemes/flow/config-file';
import { findVersionJson } from '../../schemes/height/config-file';
import { configuredVersion } from '../../schemes/ref/config';
import type { SchemeName } from '../../version/resolution';
import type { Project } from '../project';
import type { Survey } from './survey';

export interface NewFile {
  readonly file: string;
  readonly content: string;
}

const NERDBANK_SCHEMA =
  'https://raw.githubusercontent.com/dotnet/Nerdbank.GitVersioning/main/src/NerdBank.GitVersioning/version.schema.json';

function versionJson({ start, mainBranch }: Survey): string {
  const config = {
    $schema: NERDBANK_SCHEMA,
    version: `${start.major}.${start.minor}-alpha`,
    publicReleaseRefSpec: [
      `^refs/heads/${mainBranch.replace(/[$()+.{|}]/g, '\\$&')}$`,
      String.raw`^refs/heads/v\d+\.\d+$`,
      String.raw`^refs/tags/v\d+\.\d+`,
    ],
  };
  return `${JSON.stringify(config, undefined, 2)}\n`;
}

/** The config that the scheme lacks; or, as text, what the user must add to a file of their own. */
export async function missingConfig(
  project: Project,
  scheme: SchemeName,
  survey: Survey,
): Promise<NewFile | string | undefined> {
  const { location, choice, options, host } = project;
  const { folder, top } = location;
  const { major, minor, patch } = survey.start;
  switch (scheme) {
    case 'tags':
      return undefined;
    case 'height':
      if (choice.projects ?? findVersionJson(folder, top)) return undefined;
      return { file: join(folder, 'version.json'), content: versionJson(survey) };
    case 'flow':
      // With no file GitVersion has its defaults, and a new one must not change the numbers of those who rely on them.
      if (options.config !== undefined || findGitVersionFile(location)) return undefined;
      return { file: join(folder, 'GitVersion.yml'), content: 'workflow: GitFlow/v1\n' };
    case 'ref': {
      if (options['version-prefix'] === undefined && (await configuredVersion(location))) return undefined;
      const property = `<VersionPrefix>${options['version-prefix']?.replace(/[^\w.+-]/g, '') ?? `${major}.${minor}.${patch}`}</VersionPrefix>`;
      // MSBuild reads only the nearest, so a new one would hide it.
      const existing = fileAbove(folder, 'Directory.Build.props', top ?? folder);
      if (existing) return `Add ${property} to a <PropertyGroup> in ${shownPath(existing, host.cwd)}.`;
      const content = `<Project>\n  <PropertyGroup>\n    ${property}\n  </PropertyGroup>\n</Project>\n`;
      return { file: join(folder, 'Directory.Build.props'), content };
    }
  }
}
