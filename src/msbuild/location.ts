import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { INHERITED_FILE, PROJECT_FILE, SOLUTION_FILE } from './file-kinds';
import { givenProperties, type Invocation } from './invocation';
import type { MsbuildProject } from './project';
import { shownPath } from '../errors/describe';
import { Failure, quote } from '../errors/failure';
import { entriesOf, existingPath, filesBelow, foldersUp, isFolder, namesIn, workTreeOf } from '../files/lookup';

/** The projects under one `path` have different versions, so no one version is right. */
export class Disagreement extends Failure {}

const MAX_LISTED = 8;

async function projectsOf(solutions: readonly string[]): Promise<string[]> {
  return solutions.length > 0 ? solutions.flatMap((await import('./reading')).projectsOfSolution) : [];
}

/** What `path` names: a folder, a project or a solution. */
export class Location {
  /** Absolute, with links resolved. */
  readonly path: string;
  readonly folder: string;
  /** The top of the git work tree, if there is one. No config above it counts. */
  readonly top: string | undefined;
  private files?: Promise<string[]>;

  constructor(
    given: string,
    private readonly cwd: string,
    private readonly inputs: Invocation,
  ) {
    const path = existingPath(resolve(cwd, given)) ?? existingPath(resolve(cwd, given.replaceAll('\\', '/')));
    if (path === undefined)
      throw new Failure(`'path' is ${quote(given)}, which does not exist. Give a folder, a project or a solution.`);
    this.path = realpathSync.native(path);
    this.folder = isFolder(this.path) ? this.path : dirname(this.path);
    this.top = workTreeOf(this.folder);
  }

  /** The project itself, a solution's, or for a folder or another file: those in the folder, else its solutions', else all below it. */
  projectFiles(): Promise<string[]> {
    return (this.files ??= this.findProjectFiles());
  }

  private async findProjectFiles(): Promise<string[]> {
    if (this.path !== this.folder) {
      if (SOLUTION_FILE.test(this.path)) return projectsOf([this.path]);
      if (/(proj|\.props|\.targets)$/i.test(this.path)) return [this.path];
    }
    const here = entriesOf(this.folder).flatMap((entry) =>
      entry.isDirectory() ? [] : [join(this.folder, entry.name)],
    );
    const projects = here.filter((file) => PROJECT_FILE.test(file));
    if (projects.length > 0) return projects;
    const solved = await projectsOf(here.filter((file) => /\.slnx?$/i.test(file)));
    return solved.length > 0 ? [...new Set(solved)] : filesBelow(this.folder, PROJECT_FILE);
  }

  /** Where there is no project, it holds what one in the folder would inherit, if anything. */
  async projects(): Promise<MsbuildProject[]> {
    const files = await this.projectFiles();
    if (files.length === 0 && !this.mayInherit()) return [];
    const reader = (await import('./reading')).readerFor(this.inputs);
    const projects = files.map((file) => reader.project(file));
    return projects.length > 0 ? projects : [reader.inheritedIn(this.folder)];
  }

  /** A property can also set a version, or name a file to import. */
  private mayInherit(): boolean {
    return (
      [...givenProperties(this.inputs).keys()].some((name) => /^(version|minver|directory)/.test(name)) ||
      foldersUp(this.folder).some((folder) => namesIn(folder).some((name) => INHERITED_FILE.test(name)))
    );
  }

  /** The one answer that the projects give. Those that give none, such as tests, are passed over. */
  async agreed<Answer>(
    projects: readonly MsbuildProject[],
    ask: (project: MsbuildProject) => Promise<Answer | undefined>,
    describe: (answer: Answer) => string,
  ): Promise<Answer | undefined> {
    const answers = new Map<string, { answer: Answer; file: string }>();
    for (const project of projects) {
      const answer = await ask(project);
      if (answer !== undefined && !answers.has(describe(answer)))
        answers.set(describe(answer), { answer, file: project.file });
    }
    if (answers.size <= 1) return [...answers.values()][0]?.answer;
    const lines = [...answers]
      .slice(0, MAX_LISTED)
      .map(([text, { file }]) => `  ${shownPath(file, this.cwd)}: ${text}`);
    const fix = "Set 'path' to one project, or use 'list' for a version of each.";
    throw new Disagreement(
      [`The projects of ${quote(shownPath(this.path, this.cwd))} disagree:`, ...lines, fix].join('\n'),
    );
  }
}
