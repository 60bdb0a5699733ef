import { join } from 'node:path';
import { git } from '../support/history';
import { readRunnerFile } from '../support/run';
import { projectRoot, removeScratch, scratch } from '../support/scratch';
import { gitversion, gitversion5, gitversion7, minver, nbgv } from '../support/tools';
import { run } from './measure';
import { row, versioning } from './row';
import { solutionRepository } from './solution-repository';

const AS_JSON = ['--format', 'json'];
const MINVER_FLAGS = {
  TagPrefix: '-t',
  AutoIncrement: '-a',
  DefaultPreReleaseIdentifiers: '-p',
  MinimumMajorMinor: '-m',
  BuildMetadata: '-b',
};

/** The old tool's call for all that it knows of the version. minver reads no project file, so it is given the settings. */
function peerFor(cwd) {
  const { scheme, explanation } = JSON.parse(run(versioning('explain', ...AS_JSON), cwd).stdout);
  const said = explanation.reasons.map(({ text }) => text).join('\n');
  if (scheme === 'height') return { scheme, peerName: 'nbgv', peers: [[...nbgv(), 'get-version', '-f', 'json']] };
  if (scheme === 'tags') {
    const flags = [...said.matchAll(/^MinVer(\w+) is '(.*)'/gm)].flatMap(([, name, value]) =>
      MINVER_FLAGS[name] ? [MINVER_FLAGS[name], value] : [],
    );
    return { scheme, peerName: 'minver', peers: [[...minver(), ...flags]] };
  }
  if (scheme !== 'flow') return { scheme };
  const major = /GitVersion ([567])\./.exec(said)?.[1];
  const call =
    major === '7'
      ? [...gitversion7(), '--no-cache', '--no-fetch']
      : [...(major === '5' ? gitversion5() : gitversion()), '/nocache', '/nofetch'];
  return { scheme, peerName: 'GitVersion', peers: [call] };
}

/** The command beside the old tool, on any clone. */
export function cloneRow(name, cwd, withPeer = true) {
  const { scheme, ...peer } = peerFor(cwd);
  return row(`${scheme}, ${name}`, cwd, { ours: versioning(...AS_JSON), ...(withPeer && peer) });
}

/** The Action as a runner starts it. It also asks the remote for its refs, sets every output and writes the summary. */
function actionRow(cwd, withPeer) {
  const { scheme, ...peer } = peerFor(cwd);
  const temp = scratch({ output: '', summary: '' });
  const env = {
    GITHUB_ACTIONS: 'true',
    GITHUB_REF: 'refs/heads/main',
    GITHUB_SHA: git(cwd, 'rev-parse', 'HEAD'),
    GITHUB_WORKSPACE: cwd,
    GITHUB_OUTPUT: join(temp, 'output'),
    GITHUB_STEP_SUMMARY: join(temp, 'summary'),
  };
  const ours = [process.execPath, join(projectRoot, 'dist', 'action', 'index.js')];
  const answerOf = () => readRunnerFile(env.GITHUB_OUTPUT).version;
  return row(`${scheme}, the Action`, cwd, { ours, env, answerOf, ...(withPeer && peer) });
}

const listRow = (libraries, scale) =>
  row(
    `list, ${(2 * libraries).toLocaleString('en')} projects on tags`,
    solutionRepository('tags', { scale, libraries, ownPrefixes: true }),
    { ours: versioning('list', ...AS_JSON) },
  );

export function solutionRows(withPeers) {
  const rows = ['height', 'tags', 'flow'].flatMap((scheme) => {
    const cwd = solutionRepository(scheme);
    return [cloneRow('the command', cwd, withPeers), actionRow(cwd, withPeers)];
  });
  rows.push(listRow(50, 1));
  removeScratch();
  return rows;
}

export function largeSolutionRows() {
  const rows = ['height', 'tags', 'flow'].map((scheme) =>
    cloneRow('ten times the solution', solutionRepository(scheme, { scale: 10 }), false),
  );
  return [...rows, listRow(500, 10)];
}
