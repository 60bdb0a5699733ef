import { historyOf, checkOut, prefixed, project } from '../repositories';

const NUMBERS = ['scheme', 'version', 'package-version', 'assembly-version', 'file-version', 'informational-version'];

const numbersOf = (result) => Object.fromEntries(NUMBERS.map((name) => [name, result[name]]));

/** The command on a full clone outside CI, and the Action on the same. On Windows, only the Action reads git's files itself. */
const bothWays =
  (history, inputs = {}, variables = []) =>
  async (bundles) => {
    const cwd = checkOut(history().write());
    const flags = Object.entries(inputs).flatMap(([name, value]) => [`--${name}`, value]);
    const printed = await bundles.json(cwd, flags);
    const { outputs, summary } = await bundles.action(cwd, inputs);
    return {
      command: {
        ...numbersOf(printed),
        ...Object.fromEntries(variables.map((name) => [name, printed.variables[name]])),
      },
      action: { ...numbersOf(outputs), hasSummary: summary.includes(outputs.version) },
    };
  };

function filteredHeight() {
  const config = { version: '3.4-beta', pathFilters: ['.', ':^.\\docs'] };
  const history = historyOf({ 'src/Bibliothèque/Version.json': JSON.stringify(config, undefined, 2) });
  history.grow(2, { file: 'src/Bibliothèque/docs/read me.md' });
  return history.grow(3, { file: 'src/Bibliothèque/クラス.cs' });
}

function featureBranch() {
  const history = historyOf({ 'GitVersion.yml': '# The defaults.\n{}\n' }).tag('v1.2.0', 2).branch('feature/größe');
  history.commit({ branch: 'feature/größe', message: 'Add sizes\r\n\r\n+semver: minor\r\n' });
  history.commit({ merge: ['feature/größe'], message: "Merge branch 'feature/größe'" });
  return history;
}

const flow = (major) => bothWays(featureBranch, { 'config-version': major }, ['UncommittedChanges']);

export const SCHEMES = {
  'scheme ref, with an import in another letter case': bothWays(() =>
    historyOf({
      'App/App.csproj': project('', '  <Import Project="$(MSBuildThisFileDirectory)..\\ENG\\versions.props" />\n'),
      'eng/Versions.props': prefixed('1.2.3').replace(' Sdk="Microsoft.NET.Sdk"', ''),
    }),
  ),
  'scheme project': bothWays(() => historyOf({ 'App.csproj': project('<Version>4.5.6-rc.1</Version>') }), {
    scheme: 'project',
  }),
  'scheme height, with path filters': bothWays(filteredHeight, { path: 'SRC\\bibliothèque' }),
  'scheme tags': bothWays(() => historyOf({ 'App.csproj': project() }).tag('v2.1.0', 1, { annotated: true })),
  'scheme flow, as GitVersion 5': flow('5'),
  'scheme flow, as GitVersion 6': flow('6'),
  'scheme flow, as GitVersion 7': flow('7'),
  'scheme height, over a history that git has to walk': bothWays(() =>
    historyOf({ 'version.json': '{ "version": "1.0" }\n' }).grow(400),
  ),
};
