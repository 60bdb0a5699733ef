import { join } from 'node:path';
import { Failure, quote } from '../../errors/failure';
import { entriesOf } from '../../system/files/lookup';
import type { Location } from '../../projects/location';
import type { Project } from '../../projects/project';
import { pathFrom } from '../../system/paths';
import { SCHEMES } from '../../schemes/list';
import type { SchemeName } from '../../version/resolution';
import { prefixOption } from '../../version/version-tag';
import type { ReleaseProject } from '../project';
import type { Contents } from './contents';
import { nameOf, type MonorepoGroup } from './monorepo';
import { type PipelineJob, word } from './pipelines';

/** What `init` has read of the projects. */
export interface Layout extends Contents {
  /** Two or more make a monorepo. */
  readonly groups: readonly MonorepoGroup[];
  /** Whether VersioningFeed is set. */
  readonly namesFeed: boolean;
  /** The scheme that a command gets here without the option `scheme`. It reads the files anew. */
  readonly localScheme: () => Promise<SchemeName | undefined>;
}

interface Setup extends Layout {
  readonly schemes: readonly SchemeName[];
  /** Also true where there is no project yet. */
  readonly hasPackages: boolean;
  readonly mainBranch: string;
}

/** The CI services, their shells and YAML each have their own escapes, so a value that would need one is refused. */
function plain(value: string): string {
  if (/^[\p{L}\p{M}\p{N}_./+ -]+$/u.test(value)) return value;
  throw new Failure(
    `${quote(value)} holds a character that a pipeline would interpret. Give --service none, and write the pipeline by hand.`,
  );
}

/** dotnet takes one project or solution a command, and searches no folder below. */
async function thingsToBuild(location: Location): Promise<string[]> {
  if (location.path !== location.folder) return [location.path];
  const solution = entriesOf(location.folder).find(({ name }) => /\.slnx?$/i.test(name));
  const files = solution ? [join(location.folder, solution.name)] : await location.buildRoots();
  return files.length > 0 ? files : [location.folder];
}

/** The address may hold a password, so the message does not repeat it. */
function plainFeed(feed: string): string {
  if (/^(https?:\/\/[\w.-]+:\d+|https?:)?[\w./+ -]+$/.test(feed)) return feed;
  throw new Failure("'feed' holds a password, or a character that a pipeline would interpret. Give a source's name.");
}

/** `dotnet publish` must be told one of several frameworks. */
function frameworkFlag(project: Project): string {
  const last = project
    .property('TargetFrameworks')
    ?.match(/[^;\s]+/g)
    ?.at(-1);
  return last === undefined || project.property('TargetFramework') ? '' : ` --framework ${plain(last)}`;
}

export async function jobFor(project: ReleaseProject, setup: Setup): Promise<PipelineJob> {
  const { location, options } = project;
  const { packages, applications, schemes, hasPackages } = setup;
  const fromRoot = (path: string): string =>
    plain(pathFrom(location.top ?? location.folder, path) || '.').replace(/^-/, './-');
  const prefix = options['tag-prefix'];
  const given = {
    path: fromRoot(location.path) === '.' ? undefined : fromRoot(location.path),
    scheme: options.scheme === 'auto' ? undefined : options.scheme,
    'tag-prefix': prefix === undefined ? undefined : plain(prefixOption(prefix)),
  };
  const roots = await thingsToBuild(location);
  const packsRoots = hasPackages && (packages.length === 0 || (roots.length === 1 && !setup.packsMore));
  const packed = packsRoots ? roots : packages.map(({ file }) => file);
  const outputOf = (one: Project): string =>
    applications.some((other) => other !== one && nameOf(other) === nameOf(one)) ? fromRoot(one.file) : nameOf(one);
  const onBranch = hasPackages && schemes.every((scheme) => scheme === 'project');
  const isMonorepo = setup.groups.length > 1;
  const feed = options.feed ?? (setup.namesFeed ? undefined : 'nuget.org');
  return {
    options: Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, value] as const])),
    commands: [
      ...roots.map((file) => `test ${word(fromRoot(file))}`),
      ...packed.map((file) => `pack ${word(fromRoot(file))} --output artifacts`),
      ...applications.map(
        (one) =>
          `publish ${word(fromRoot(one.file))}${frameworkFlag(one)} --output ${word(`artifacts/${outputOf(one)}`)}`,
      ),
    ],
    isMonorepo,
    push: hasPackages
      ? { feed: feed && plainFeed(feed), branch: onBranch ? plain(setup.mainBranch) : undefined }
      : undefined,
    // In the other schemes a release starts from its tag.
    createTag: onBranch || (schemes.includes('height') && (hasPackages || !isMonorepo)),
    // A clone without old file contents is far smaller, but an old tool's package cannot read one.
    commitsOnly:
      schemes.some((scheme) => SCHEMES[scheme].history === 'everything') && (await project.lacksVersioningPackage()),
  };
}
