import { namedValues } from '../resolver/named-values';
import { buildNumberOf, type Reporter } from './reporter';

const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\u0085': 'x', '\u2028': 'l', '\u2029': 'p' };

function escape(text: string): string {
  return text.replace(/['|[\]]|[^ -~]/g, (character) => {
    const code = `0x${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return `|${ESCAPES[character] ?? (/[ -~]/.test(character) ? character : code)}`;
  });
}

// https://www.jetbrains.com/help/teamcity/service-messages.html
export const teamcity: Reporter = {
  id: 'teamcity',
  property: 'SetTeamCityBuildNumber',
  report(resolution, { print }) {
    if (!resolution.keepsBuildNumber) print(`##teamcity[buildNumber '${escape(buildNumberOf(resolution))}']`);
    for (const [name, value] of namedValues(resolution)) {
      // In a parameter, `%name%` refers to another one, and `%%` is a percent sign.
      print(
        `##teamcity[setParameter name='versioning.${escape(name)}' value='${escape(value.replaceAll('%', '%%'))}']`,
      );
    }
  },
};
