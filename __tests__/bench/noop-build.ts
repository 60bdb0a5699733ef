// npx tsx __tests__/bench/noop-build.ts: what each way of versioning adds to a build that has nothing to compile.
import { IGNORE, packedPackage, PEERS, project, props, reference, solution } from '../support/dotnet';
import { HistoryBuilder } from '../support/history';
import { CLI } from '../support/run';
import { median, run } from './measure';

const PROJECTS = Array.from({ length: 10 }, (_, index) => `P${index}`);
const COMMITS = 500;
const ROUNDS = 9;

function repository(packageReference, files = {}) {
  const projects = PROJECTS.map((name, index) => [
    `${name}/${name}.csproj`,
    project({}, index > 0 ? reference('../P0/P0.csproj') : ''),
  ]);
  const history = new HistoryBuilder();
  history.commit({
    files: {
      ...{ ...IGNORE, ...files, ...Object.fromEntries(projects) },
      'All.slnx': solution(...projects.map(([path]) => path)),
      'Directory.Build.props': props({}, `<ItemGroup>${packageReference}</ItemGroup>`),
    },
  });
  return history
    .tag('1.0.0')
    .grow(COMMITS - 1)
    .write();
}

/** The median milliseconds of `dotnet build --no-restore` each way, and what that adds to a build with no version. */
export function noopBuildRows(): { name: string; milliseconds: number; added: number }[] {
  const ours = packedPackage();
  const height = { 'version.json': '{ "version": "1.0" }' };
  const plain = ['dotnet'];
  const command = [process.execPath, CLI, 'dotnet'];
  const builds = [
    { name: 'No versioning', start: plain, folder: repository('') },
    {
      name: 'Versioning.Action package, height',
      start: plain,
      folder: repository(ours.reference, { ...height, ...ours.files }),
    },
    { name: 'Nerdbank.GitVersioning', start: plain, folder: repository(PEERS.nerdbank, height) },
    { name: 'versioning dotnet, tags', start: command, folder: repository('') },
    { name: 'MinVer', start: plain, folder: repository(PEERS.minver) },
  ].map((build) => ({ ...build, times: [] }));

  for (const { start, folder } of builds) run([...start, 'build'], folder);
  // They take turns, so that a change in the machine's load meets them all.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { start, folder, times } of builds) {
      const began = performance.now();
      run([...start, 'build', '--no-restore'], folder);
      times.push(performance.now() - began);
    }
  }
  const floor = Math.round(median(builds[0].times));
  return builds.map(({ name, times }) => {
    const milliseconds = Math.round(median(times));
    return { name, milliseconds, added: milliseconds - floor };
  });
}

if (require.main === module) console.table(noopBuildRows());
