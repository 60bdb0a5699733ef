import { join } from 'node:path';
import { git } from '../support/history';
import { projectRoot, removeScratch, scratch } from '../support/scratch';
import { gitversion, gitversion5, minver, nbgv } from '../support/tools';
import { run } from './measure';
import { monorepo, teamRepository } from './repositories';
import { row, versioning } from './row';
import { largeSolutionRows } from './solutions';

const NO_SOURCES = '<configuration><packageSources><clear /></packageSources></configuration>';
const WALK = ['git', 'rev-list', '--parents', 'HEAD'];

const CHANGES = ['git', 'log', '--raw', '-m', '--no-renames', '--format=%H %P'];

const SCHEMES = {
  height: {
    ours: versioning(),
    walk: [...CHANGES, '--full-history', '--sparse', '--', 'version.json'],
    peer: () => [...nbgv(), 'get-version', '-v', 'SemVer2'],
    peerName: 'nbgv',
  },
  tags: {
    ours: versioning('--scheme', 'tags', '--tag-prefix', 'v'),
    walk: [...WALK, '--max-count=100'],
    peer: () => [...minver(), '-t', 'v'],
    peerName: 'minver',
  },
  flow: {
    ours: versioning('--scheme', 'flow'),
    walk: ['git', 'rev-list', '--parents', '--all'],
    peer: () => [...gitversion(), '/nocache', '/nofetch', '/showvariable', 'FullSemVer'],
    peerName: 'GitVersion',
  },
};

const FLOW_5 = {
  ...SCHEMES.flow,
  ours: versioning('--scheme', 'flow', '--config-version', '5'),
  peer: () => [...gitversion5(), '/nocache', '/nofetch', '/showvariable', 'FullSemVer'],
  peerName: 'GitVersion 5',
};

function schemeRow(scheme, size, cwd, withPeer = true) {
  const { peer, ...calls } = SCHEMES[scheme];
  return row(`${scheme}, ${size}`, cwd, { ...calls, peers: withPeer ? [peer()] : [] });
}

function flow5Row(size, cwd, withPeer) {
  return row(`flow as version 5, ${size}`, cwd, { ...FLOW_5, peers: withPeer ? [FLOW_5.peer()] : [] });
}

/** Every variable, which is what the dotnet/nbgv action asks its tool for. */
function jsonRow(size, cwd, withPeer) {
  const peers = withPeer ? [[...nbgv(), 'get-version', '-f', 'json']] : [];
  return row(`height as JSON, ${size}`, cwd, { ...SCHEMES.height, ours: versioning('--format', 'json'), peers });
}

function listRow(projects, commits, withPeer) {
  const { folder, folders } = monorepo({ projects, commits });
  const peers = withPeer ? folders.map((path) => [...SCHEMES.height.peer(), '-p', path]) : [];
  const name = `list, ${projects} projects, ${commits.toLocaleString('en')} commits`;
  return row(name, folder, {
    ours: versioning('list'),
    walk: CHANGES,
    peers,
    peerName: 'nbgv, a call a project',
  });
}

const teamRepositories = () =>
  [40, 5000, 20_000].map((commits) => teamRepository({ commits, tagEvery: Math.min(100, commits / 2) }));

export function historyRows(withPeers) {
  const [small, medium, large] = teamRepositories();
  const branched = teamRepository({ commits: 20_000, branches: 400 });
  git(branched, 'checkout', '--quiet', 'feature/b400');
  const rows = [
    row('ref', join(projectRoot, 'examples', 'Greeter'), {
      ours: versioning('--ref', 'refs/heads/main', '--counter', '1'),
    }),
    ...['height', 'tags'].flatMap((scheme) => [
      schemeRow(scheme, '40 commits', small, withPeers),
      schemeRow(scheme, '20,000 commits', large, withPeers),
    ]),
    jsonRow('40 commits', small, withPeers),
    jsonRow('20,000 commits', large, withPeers),
    listRow(50, 2000, withPeers),
    schemeRow('flow', '40 commits', small, withPeers),
    schemeRow('flow', '5,000 commits', medium, withPeers),
    schemeRow('flow', '20,000 commits', large, withPeers),
    flow5Row('40 commits', small, withPeers),
    flow5Row('5,000 commits', medium, withPeers),
    schemeRow('flow', '20,000 commits, 400 branches', branched, false),
    schemeRow('flow', '40,000 commits, 10,000 tags', teamRepository({ commits: 40_004, tagEvery: 4 }), false),
  ];
  removeScratch();
  return rows;
}

/** The same calls through the dotnet tool, installed as its users have it. */
export function toolRows(withPeers) {
  const [feed, tools] = [scratch(), scratch({ 'nuget.config': NO_SOURCES })];
  run([process.execPath, join(projectRoot, 'scripts', 'pack-nuget.mjs'), feed], projectRoot);
  run(['dotnet', 'tool', 'install', 'Versioning.Action.Tool', '--tool-path', '.', '--add-source', feed], tools);
  const [small, medium, large] = teamRepositories();
  const toolRow = (scheme, size, cwd) => {
    const { ours, peer, ...calls } = SCHEMES[scheme];
    const command = [join(tools, 'versioning'), ...ours.slice(versioning().length)];
    return row(`${scheme}, ${size}`, cwd, { ...calls, ours: command, peers: withPeers ? [peer()] : [] });
  };
  const rows = [
    toolRow('height', '40 commits', small),
    toolRow('height', '20,000 commits', large),
    toolRow('tags', '40 commits', small),
    toolRow('tags', '20,000 commits', large),
    toolRow('flow', '40 commits', small),
    toolRow('flow', '5,000 commits', medium),
  ];
  removeScratch();
  return rows;
}

export function scaleRows() {
  // The offset keeps the height below the limit of an assembly version.
  const huge = teamRepository({
    commits: 200_000,
    tagEvery: 20,
    versionJson: '{"version":"1.0","versionHeightOffset":-100000}',
  });
  const rows = [
    ...Object.keys(SCHEMES).map((scheme) => schemeRow(scheme, '200,000 commits, 10,000 tags', huge, false)),
    listRow(500, 20_000, false),
    ...largeSolutionRows(),
  ];
  removeScratch();
  return rows;
}
