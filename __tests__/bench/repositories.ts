import { git, HistoryBuilder } from '../support/history';

const VERSION_JSON = JSON.stringify({ version: '1.0', publicReleaseRefSpec: ['^refs/heads/main$'] });

/** About 300 bytes that differ with each edit. */
export const source = (edit) =>
  Array.from({ length: 12 }, (_, line) => `int field${line} = ${Math.imul(edit + line, 2654435761) >>> 0};\n`).join('');

function packed(history) {
  const folder = history.write();
  git(folder, 'pack-refs', '--all');
  return folder;
}

/**
 * `commits` commits on 200 files in 20 folders. Every fourth merges a branch of one commit. `versionSetAgo` moves the
 * last version edit and tag to that many commits before the tip.
 */
export function teamRepository({
  commits,
  tagEvery = 100,
  branches = 0,
  versionSetAgo = undefined,
  versionJson = VERSION_JSON,
}) {
  const history = new HistoryBuilder();
  history.commit({ files: { 'version.json': versionJson } });
  let side;
  let tags = 0;
  let tagged = 0;
  for (let number = 2; number <= commits; number++) {
    const files = { [`src/p${(number * 7) % 20}/f${Math.floor(number / 20) % 10}.cs`]: source(number) };
    const step = number % 4;
    if (step === 2 && number < commits - 1)
      side = { files, number: history.commit({ branch: 'side', parents: ['main'], files }) };
    else if (step === 0 && side)
      history.commit({ merge: [side.number], files: side.files, message: `Merge branch 'feature/${number}'` });
    else history.commit({ files });
    if (step !== 0) continue;
    side = undefined;
    const left = commits - number;
    const last = versionSetAgo !== undefined && left > versionSetAgo - 4 && left <= versionSetAgo;
    if (last)
      history.commits.at(-1).files = {
        ...history.commits.at(-1).files,
        'version.json': versionJson.replace('1.0', '2.0'),
      };
    if (last || (number - tagged >= tagEvery && left > (versionSetAgo ?? 0))) {
      history.tag(`v1.${++tags}.0`);
      tagged = number;
    }
  }
  history.branches.delete('side');
  for (let branch = 1; branch <= branches; branch++) {
    history.commit({
      branch: `feature/b${branch}`,
      parents: [4 * Math.ceil((branch * commits) / 4 / (branches + 1))],
      files: { 'src/new.cs': source(branch) },
    });
  }
  return packed(history);
}

/** Each project has a version.json with a path filter, and each commit changes one project. */
export function monorepo({ projects, commits }) {
  const history = new HistoryBuilder();
  const folders = Array.from({ length: projects }, (_, number) => `src/p${number}`);
  const config = (number) =>
    JSON.stringify({ version: `1.${number}`, pathFilters: ['.'], publicReleaseRefSpec: ['^refs/heads/main$'] });
  history.commit({
    files: Object.fromEntries(folders.map((folder, number) => [`${folder}/version.json`, config(number)])),
  });
  for (let number = 2; number <= commits; number++)
    history.commit({ files: { [`${folders[(number * 7) % projects]}/code.cs`]: source(number) } });
  return { folder: packed(history), folders };
}
