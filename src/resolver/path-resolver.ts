import { basename, dirname, resolve } from 'node:path';
import { Failure, orFailure } from '../errors/failure';
import { cached, memoized } from '../system/cache';
import { type Location, locationOf } from '../projects/location';
import { settingAt } from '../projects/setting';
import { SCHEMES } from '../schemes/list';
import type { Resolution } from '../version/resolution';
import type { ProjectContext } from '../schemes/scheme';
import type { ProjectGroup } from './agreement';
import type { Choice } from './choice';
import { isDisagreement } from './disagreement';
import { type Build, ProjectResolver, SCHEME_PROPERTY } from './project-resolver';
import { withWarnings } from './warnings';

/** An option settles a folder's version. So does a config file, unless a project there names another scheme. */
const settlesFolder = (choice: Choice | undefined, named: readonly string[] = []): choice is Choice =>
  choice?.source === 'option' || (choice?.source === 'file' && named.every((scheme) => scheme === choice.scheme));

/** Who decides the version of a path, and under which scheme. */
export interface Decision {
  readonly choice: Choice;
  /** The projects that decide the version, or else the folder itself. */
  readonly deciding: readonly ProjectContext[];
}

/** The versions of paths under one set of global properties. Each project is resolved once, whoever asks. */
export class PathResolver {
  private readonly byPath = new Map<string, ProjectResolver>();
  private readonly groups = new Map<ProjectResolver, Promise<Resolution>>();

  constructor(readonly build: Build) {}

  /** A project, or a folder or solution taken by itself. */
  at(path: string): ProjectResolver {
    const { cwd, invocation } = this.build;
    return cached(this.byPath, resolve(cwd, path), () => {
      const location = locationOf(path, cwd, invocation);
      return cached(this.byPath, location.path, () => new ProjectResolver(location, this.build));
    });
  }

  groupOf(location: Location, files: readonly string[]): ProjectGroup {
    return { location, files, at: (file) => this.at(file), cwd: this.build.cwd };
  }

  /** The project that a path names, or else the group of projects in it. A config file's path names no project. */
  private async meaningOf(own: ProjectResolver): Promise<ProjectResolver | ProjectGroup> {
    const { location } = own;
    if (
      location.isProject ||
      Object.values(SCHEMES).some(({ configFile }) => configFile?.name.test(basename(location.path)))
    )
      return own;
    const files = await orFailure(location.projectFiles());
    if (files instanceof Failure) {
      if (settlesFolder(await own.configuredChoice())) return own;
      throw files;
    }
    const [first, second] = files;
    if (first === undefined) return own;
    return second === undefined && dirname(first) === location.folder ? this.at(first) : this.groupOf(location, files);
  }

  /** If no project decides, the version comes from the folder's package.json or from the default scheme. */
  private withoutConfig({ location, files: [file = ''] }: ProjectGroup): ProjectResolver {
    const first = this.at(file);
    return new ProjectResolver(location, this.build, async () => {
      const [project, choice] = [await first.project(), await orFailure(first.choice())];
      const hasNoConfig = !(choice instanceof Failure) && (choice.standing ?? 'fallback') === 'fallback';
      return hasNoConfig && !(project instanceof Failure) ? project : undefined;
    });
  }

  /** A folder by its options and config files alone, with no MSBuild file read. */
  readonly withoutProjects = memoized(
    (location: Location) => new ProjectResolver(location, this.build, () => Promise.resolve(undefined)),
  );

  private async schemesNamedAt(location: Location): Promise<string[]> {
    const settings = this.build.options.scheme === undefined ? await settingAt(location, SCHEME_PROPERTY) : [];
    return settings.map(({ value }) => value.toLowerCase()).filter((scheme) => scheme !== 'auto');
  }

  /** Starts the git processes that `resolve` starts for a group of projects, before any of them is read. */
  async readAhead(path: string): Promise<void> {
    const own = this.at(path);
    if (!((await this.meaningOf(own)) instanceof ProjectResolver)) await this.withoutProjects(own.location).readAhead();
  }

  resolve(path: string): Promise<Resolution> {
    return cached(this.groups, this.at(path), async (own) => {
      const meaning = await this.meaningOf(own);
      if (meaning instanceof ProjectResolver) return meaning.resolved();
      await orFailure(this.withoutProjects(own.location).readAhead());
      const { agreedVersion, versionByOwnConfig } = await import('./groups');
      const named = await this.schemesNamedAt(own.location);
      const alone = named.length > 0 ? own : this.withoutProjects(own.location);
      const choice = await alone.configuredChoice();
      if (settlesFolder(choice, named)) return versionByOwnConfig({ alone, inheriting: own }, choice, meaning);
      const agreed = await orFailure(agreedVersion(meaning));
      if (agreed instanceof Failure) return this.traversalVersion(own.location, agreed);
      return agreed ?? this.withoutConfig(meaning).resolved();
    });
  }

  /** A folder with a traversal project gets that project's version, so a disagreement below it is only a warning. */
  private async traversalVersion(location: Location, failure: Failure): Promise<Resolution> {
    const traversal = isDisagreement(failure) ? location.traversal() : undefined;
    if (traversal === undefined) throw failure;
    const resolved = await this.at(traversal).resolved();
    const text = `The version ${resolved.version} is that of ${basename(traversal)} alone. ${failure.message}`;
    return withWarnings(resolved, [{ text }]);
  }

  /** What `resolve` would use. It reads no history. */
  async decide(path: string): Promise<Decision> {
    const { choice, deciding } = await this.deciders(path);
    return { choice, deciding: await Promise.all(deciding.map((member) => member.context())) };
  }

  private async deciders(path: string): Promise<{ choice: Choice; deciding: ProjectResolver[] }> {
    const own = this.at(path);
    const meaning = await this.meaningOf(own);
    if (meaning instanceof ProjectResolver) return { choice: await meaning.choice(), deciding: [meaning] };
    const choice = await own.configuredChoice();
    if (settlesFolder(choice, await this.schemesNamedAt(own.location))) return { choice, deciding: [own] };
    const { deciding } = await (await import('./groups')).decidersOf(meaning);
    if (deciding[0]) return { choice: deciding[0].choice, deciding: deciding.map(({ member }) => member) };
    const folder = this.withoutConfig(meaning);
    return { choice: await folder.choice(), deciding: [folder] };
  }
}
