import { checkOut, historyOf, project, repositoryOf, text } from '../repositories';

/** Runs a line in the system's shell, which on Windows is cmd. */
const IN_SHELL = `require('child_process').execSync(process.argv[1], { stdio: 'inherit' })`;

const WORKFLOW = `on: push
jobs:
  build:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: dotnet/nbgv@v0.4.2
        id: nbgv
`;

export const MOVING = {
  'migrate keeps CRLF': async (bundles) => {
    const file = '.github/workflows/générer.yml';
    const cwd = repositoryOf({ [file]: WORKFLOW, 'version.json': '{ "version": "1.2" }\n', 'App.csproj': project() });
    await bundles.command(cwd, ['migrate']);
    const moved = text(cwd, file);
    return { actions: moved.match(/(?<=uses: \S+\/)[\w-]+/g), lineEnds: [...new Set(moved.match(/\r?\n/g))] };
  },

  'the nbgv stand-in': (bundles) => {
    const cwd = repositoryOf({ 'src/Cœur/version.json': '{ "version": "1.2-beta" }\n' });
    return bundles.command(cwd, ['nbgv', 'get-version', '-p', 'src\\cœur', '-v', 'NuGetPackageVersion']);
  },

  'the gitversion stand-in': async (bundles) => {
    const cwd = checkOut(historyOf({ 'src/App/App.csproj': project() }).tag('v1.2.0').write());
    const args = ['gitversion', bundles.path(cwd), '/updateprojectfiles', 'src\\App\\App.csproj'];
    await bundles.command(cwd, [...args, '/output', 'file', '/outputfile', 'out\\version.json']);
    return { version: JSON.parse(text(cwd, 'out/version.json')).SemVer, project: text(cwd, 'src/App/App.csproj') };
  },

  "the minver stand-in, on a later step's PATH": async (bundles) => {
    const cwd = checkOut(historyOf({ 'App.csproj': project() }).tag('v2.1.0', 1).write());
    const { path } = await bundles.action(cwd, { commands: 'minver' });
    return (await bundles.node(20, cwd, ['-e', IN_SHELL, 'minver -t v'], { env: { PATH: path } })).stdout;
  },
};
