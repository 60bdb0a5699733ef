// Writes action.yml and docs/reference/options.md from the tables in the source. A test fails when either is stale.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { commandsByTask } from '../src/cli/help';
import { usageOf } from '../src/cli/subcommand';
import { SUBCOMMANDS } from '../src/cli/subcommands';
import { show } from '../src/cli/show';
import { GITTOOLS_INPUTS } from '../src/options/flow';
import { OLD_ACTION_INPUTS } from '../src/options/old-actions';
import { optionEntries } from '../src/options/table';
import { FEED_OUTPUTS, OUTPUTS } from '../src/resolver/outputs';
import { EVERYDAY, everydayFirst } from './input-order';

const outputs = [
  ...Object.entries({ ...OUTPUTS, ...FEED_OUTPUTS }).map(([name, { description }]) => [name, description]),
  ['json', "Action only: all outputs and the scheme's `variables` as one value, which `from` takes."],
  ['projects', 'Action only, with `list`: an array of results, each with its `path`, for `strategy.matrix`.'],
  ['projects-file', 'Action only, with `list`: a file that holds `projects`, which `from` takes.'],
  ['notes-file', "Action only, with `notes`: the release notes as a Markdown file, for gh-release's `body_path`."],
  [
    'pushed',
    'Action only, with `push`: an array of the packages that are now on the feed from this commit, each with `id`, `version`, `path`, `file`, `tag` and `prerelease`.',
  ],
];

const inputs = optionEntries().sort(([one], [other]) => everydayFirst(one, other));

function manifest() {
  const entries = inputs.map(([name, option]) => {
    const description = option.default ? `${option.description} Default: ${option.default}.` : option.description;
    return [name, { description, required: false, ...(option.actionDefault && { default: option.actionDefault }) }];
  });
  const action = {
    name: 'Versioning for .NET',
    description: 'Gives a .NET build its version, from the config that it has and a shallow clone, and says why.',
    branding: { icon: 'tag', color: 'purple' },
    inputs: Object.fromEntries(entries),
    outputs: Object.fromEntries(outputs.map(([name, description]) => [name, { description }])),
    runs: { using: 'node24', main: 'dist/action/index.js' },
  };
  return `# Written by 'npm run reference' from src/options/ and src/resolver/outputs.ts.\n${stringify(action, { lineWidth: 120 })}`;
}

const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) => [row(head), row(head.map(() => '---')), ...rows.map(row)].join('\n');
const code = (text) => `\`${text}\``;

const oldInputs = { ...GITTOOLS_INPUTS, ...OLD_ACTION_INPUTS };

/** These outputs have a table of their own. */
const SIDE_BY_SIDE = ['release', 'publish', 'prerelease'];

/** One row for each meaning, since many of these inputs have the same one. A description is "As in ACTION: meaning". */
function oldInputRows() {
  const meanings = Object.entries(oldInputs).map(([name, { description }]) => [
    name,
    description.replace(/^.*?: /, ''),
  ]);
  return [...new Set(meanings.map(([, meaning]) => meaning))].map((meaning) => [
    meanings.flatMap(([name, its]) => (its === meaning ? code(name) : [])).join(', '),
    meaning,
  ]);
}

function optionTable(belongs) {
  const rows = inputs
    .filter(([name, option]) => !(name in oldInputs) && belongs(name, option))
    .map(([name, option]) => [code(name), code(option.type.placeholder), option.description, option.default ?? '']);
  return table(['Option', 'Value', 'Meaning', 'Default'], rows);
}

function commandRows() {
  return [show, ...commandsByTask(SUBCOMMANDS).flatMap(([, commands]) => commands)].map((command) => [
    code(command === show ? 'versioning' : `versioning ${command.usage}`),
    command.description,
    (command.flags ?? [])
      .map((flag) => code(flag.choices ? `--${flag.name} ${flag.choices.join('|')}` : usageOf(flag)))
      .join(' '),
  ]);
}

function page() {
  const stepOnly = inputs.flatMap(([name, { actionOnly }]) =>
    actionOnly && EVERYDAY.includes(name) ? code(name) : [],
  );
  return `<!-- Written by 'npm run reference'. -->

# Options, outputs and commands

## Options

The input \`tag-prefix\` of a step is the flag \`--tag-prefix\` of the command. An empty value means "not given". An option beats
the config file, which beats the default.

Most pipelines need only these. On the command line, these are subcommands: ${stepOnly.join(', ')}.

${optionTable((name) => EVERYDAY.includes(name))}

These are less common:

${optionTable((name, { actionOnly }) => !EVERYDAY.includes(name) && !actionOnly)}

These are less common, and for a step alone:

${optionTable((name, { actionOnly }) => !EVERYDAY.includes(name) && actionOnly)}

## Outputs

A step sets these, and \`versioning --format json\` prints them. \`--format env\` prints them as \`VERSIONING_VERSION\` and so on.

${table(
  ['Output', 'Meaning'],
  outputs.filter(([name]) => !SIDE_BY_SIDE.includes(name)).map(([name, description]) => [code(name), description]),
)}

The JSON also has \`schemaVersion\` (1), \`ref\`, and \`variables\`: the scheme's own values, under the names that its tool
prints. They are step outputs too, spelled as that tool's action spells them.

### \`release\`, \`publish\` and \`prerelease\`

Each of these three outputs answers its own question, and none follows from another.

| Output | Answers | Depends on | Use it to |
| --- | --- | --- | --- |
| \`release\` | Is this build meant to be released? | the ref: a version tag, or a public-release ref | run the release steps |
| \`publish\` | Is there a package to push? | the feed: \`feed-state\` is \`new\`. It is set only with \`feed\`. | skip a push that has nothing to do |
| \`prerelease\` | Does the version have a label, such as \`-rc.1\`? | the version alone | mark a GitHub release as a prerelease |

For example, where tags make the releases:

| Build | \`release\` | \`publish\` | \`prerelease\` |
| --- | --- | --- | --- |
| The tag \`v1.2.3\` | true | true | false |
| The same tag again, after its packages were pushed | true | false | false |
| The tag \`v1.3.0-rc.1\` | true | true | true |
| A branch, with a prerelease version that the feed does not have | false | true | true |

So \`publish\` alone does not keep a branch's packages off the feed. To push only releases, use \`push: release\`.

## Commands

${table(['Command', 'Does', 'Own flags'], commandRows())}

\`versioning help COMMAND\` says more, with an example. A command refuses an option that it has no use for. Results go to
stdout, and everything else to stderr. The exit status is 0, 1 for a failure, 2 for a wrong call, or dotnet's own.

## Inputs of the old actions

A step also takes every input that \`gittools/actions\` and \`dotnet/nbgv\` have had. Those from \`targetPath\` to \`updateWixVersionFile\` choose the
scheme \`flow\`. A new workflow needs none of them.

${table(['Input', 'Means'], oldInputRows())}
`;
}

export const generated = () => ({ 'action.yml': manifest(), 'docs/reference/options.md': page() });

if (require.main === module) {
  for (const [name, text] of Object.entries(generated())) writeFileSync(join(__dirname, '..', name), text);
}
