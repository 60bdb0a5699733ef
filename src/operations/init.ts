import { Failure, orFailure } from '../errors/failure';
import type { Options } from '../options/table';
import type { Project } from '../projects/project';
import { init as setUp, type InitRequest } from '../release/init';
import { contentsOf } from '../release/init/contents';
import { versionGroups } from '../release/init/monorepo';
import { withResolver } from '../resolver/resolver';
import type { Host } from '../system/host';
import type { SchemeName } from '../version/resolution';
import { releaseProject } from './release-project';

export function init(request: InitRequest, options: Options, host: Host): Promise<void> {
  return withResolver(options, host, { detailed: false }, async (resolver) => {
    const location = resolver.locate();
    const contents = await contentsOf(location);
    const schemes = new Map<Project, SchemeName>();
    for (const project of [...contents.packages, ...contents.applications]) {
      const decision = await orFailure(resolver.decide(project.file));
      if (!(decision instanceof Failure)) schemes.set(project, decision.choice.scheme);
    }
    // 'version-prefix' gives all projects one version.
    const groups = options['version-prefix'] === undefined ? await versionGroups(schemes, location) : [];
    // A monorepo's folder has no single scheme, so its first project's is used.
    const [first] = groups.length > 1 ? groups : [];
    const leading = first ? resolver.with({ path: first.projects[0].file }) : resolver;
    const project = await releaseProject(leading);
    const localScheme = async (): Promise<SchemeName | undefined> => {
      const decision = await orFailure(leading.with({ scheme: undefined }).decide());
      return decision instanceof Failure ? undefined : decision.choice.scheme;
    };
    const namesFeed = (await resolver.setting('VersioningFeed')).some(({ value }) => value !== 'none');
    await setUp({ ...project, location }, { ...contents, groups, namesFeed, localScheme }, request);
  });
}
