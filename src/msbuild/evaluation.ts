import { basename, dirname, extname, join } from 'node:path';
import { Failure, type Place } from '../errors/failure';
import { once } from '../system/cache';
import { fileIn, foldersUp } from '../system/files/lookup';
import { attribute, type XmlElement } from '../system/files/xml-element';
import { existingPath } from '../system/paths';
import type { Truth } from './condition';
import { escapeMsbuild } from './escaping';
import { TOO_LONG } from './expression';
import { PathPattern } from './path-pattern';
import { both, OPEN_PART, unknown } from './possible-values';
import { type Properties, PropertiesOfAnyBuild } from './properties';
import { IMPORT_HOOKS, isPlainSdk, isToolsetImport } from './sdk-properties';
import { Unevaluable } from './unevaluable';

const MAX_IMPORT_DEPTH = 100;
const SOME_PROJECTS = new Unevaluable('an import that the SDK makes only for some projects');

/** An element, its file, and whether the conditions of the elements around it hold. */
export interface Written {
  readonly element: XmlElement;
  readonly file: string;
  readonly applies: Truth;
}

/** Something that only MSBuild can resolve. `what` is a noun phrase. */
export interface Doubt {
  readonly what: string;
  readonly place: Place;
}

/**
 * Whether a path under a condition is made of a property that nothing here sets, as in `$(LOCAL_SDK)/x.props` where that is
 * not empty. A build that sets it takes the file from outside the repository.
 */
export const needsUnset = (path: string, applies: Truth): boolean =>
  applies !== true && /^\s*[\ue001\ue003]/.test(path);

const isSdkImport = (element: XmlElement, name: RegExp): boolean =>
  /^Microsoft\.NET\.Sdk/i.test(attribute(element, 'Sdk') ?? '') && name.test(attribute(element, 'Project') ?? '');

/**
 * Follows a project's imports in MSBuild's order, and sets its properties. Where a condition is not known, it takes each
 * branch. `properties` decides what is known: the values of one build, or only what all builds have in common.
 */
export class Evaluation {
  readonly project: string;
  readonly folder: string;
  /** The files that were read, the project among them. */
  readonly files = new Set<string>();
  /** Directory.Packages.props, and what it imports. */
  readonly central = new Set<string>();
  /** What is imported, also where no such file exists, since one may have been deleted. */
  readonly imports: PathPattern[] = [];
  /** The imports that could not be followed. */
  readonly doubts: Doubt[] = [];
  readonly sdks: string[] = [];
  readonly itemGroups: Written[] = [];
  /** Targets, and the definitions of tasks and items. */
  readonly targets: Written[] = [];
  /** Called for each condition, property and import, while the properties have the values that it sees. */
  onExpression?: (text: string, file: string, folder: string, property?: XmlElement) => void;
  private depth = 0;
  private inCentral = false;

  constructor(
    readonly properties: Properties,
    private readonly read: (file: string) => XmlElement,
  ) {
    this.project = properties.project;
    this.folder = dirname(this.project);
  }

  /** With `exists` false, the project stands for any project in its folder. */
  run(exists = true): this {
    const root = exists ? this.read(this.project) : undefined;
    const sdks = root && attribute(root, 'Sdk')?.split(';');
    if (sdks || !root?.children.some((child) => isSdkImport(child, /^Sdk\.props$/i))) this.importSdkProps();
    for (const sdk of sdks ?? []) this.importSdk(sdk, { file: this.project, line: root?.line });
    if (root) this.importFile(this.project, true);
    this.importSdkTargets();
    return this;
  }

  private readonly importSdkProps = once(() => {
    this.importAbove('DirectoryBuildProps', 'Directory.Build.props');
    this.importHooks(IMPORT_HOOKS.afterBuildProps);
    this.importAbove('DirectoryPackagesProps', 'Directory.Packages.props');
    this.properties.phase = 'project';
    const name = escapeMsbuild(basename(this.project, extname(this.project)));
    for (const [property, value] of Object.entries({ Configuration: 'Debug', Platform: 'AnyCPU', AssemblyName: name }))
      this.properties.setDefault(property, { options: [value] });
    this.importHooks(IMPORT_HOOKS.beforeProject);
  });

  private readonly importSdkTargets = once(() => {
    const { properties, folder } = this;
    this.importHooks(IMPORT_HOOKS.afterProject);
    const version = properties.get('Version');
    if (!version || version.options.includes('')) {
      if (!version?.doubt) properties.setDefault('VersionPrefix', { options: ['1.0.0'] });
      properties.setDefault('Version', unknown(new Unevaluable('$(Version), which the SDK sets')));
    }
    properties.phase = 'late';
    this.importHooks(IMPORT_HOOKS.afterVersion);
    const user = fileIn(folder, [`${basename(this.project)}.user`], properties.files.namesIn(folder));
    if (user !== undefined) this.importFile(user, true);
    this.importHooks(IMPORT_HOOKS.beforeBuildTargets);
    this.importAbove('DirectoryBuildTargets', 'Directory.Build.targets');
    this.importHooks(IMPORT_HOOKS.afterBuildTargets);
    this.importHooks(IMPORT_HOOKS.ofSomeProjects, SOME_PROJECTS);
  });

  /** The paths that a value may stand for. */
  patterns(text: string, file: string, folder = this.folder): PathPattern[] {
    return PathPattern.allOf(this.properties.in(file).expand(text).options, folder);
  }

  holds(element: XmlElement, file: string): Truth {
    const condition = attribute(element, 'Condition');
    if (condition === undefined) return true;
    // MSBuild resolves a relative path in `Exists` against the file for these three, and else against the project.
    const folder = /^(PropertyGroup|Import|ImportGroup)$/i.test(element.name) ? dirname(file) : this.folder;
    this.onExpression?.(condition, file, folder);
    return this.properties.in(file).holds(condition, folder);
  }

  assign(element: XmlElement, file: string, outer: Truth): void {
    const applies = both(outer, this.holds(element, file));
    if (applies === false) return;
    const { name, text, line } = element;
    const [place, written] = [{ file, line }, text.trim()];
    this.onExpression?.(text, file, this.folder, element);
    // MSBuild keeps the spaces around a value, unless they are all that there is.
    const { options, doubt } = this.properties.in(file).expand(written && text);
    // MSBuild would run out of memory on it too, so it must not be asked.
    if (doubt === TOO_LONG) throw new Failure(`${name} is ${doubt.message}. Shorten it.`, place);
    this.properties.set(name, { options, doubt, from: 'file', place, written }, applies);
  }

  private visit(parent: XmlElement, file: string, outer: Truth): void {
    for (const element of parent.children) {
      const kind = element.name.toLowerCase();
      // The conditions of these are evaluated after all properties.
      if (kind === 'itemgroup') this.itemGroups.push({ element, file, applies: outer });
      else if (/^(target|usingtask|itemdefinitiongroup)$/.test(kind))
        this.targets.push({ element, file, applies: outer });
      else if (kind === 'sdk') this.importSdk(attribute(element, 'Name') ?? '', { file, line: element.line });
      else if (kind === 'choose') this.choose(element, file, outer);
      else {
        const applies = both(outer, this.holds(element, file));
        if (applies === false) continue;
        if (kind === 'import') this.import({ element, file, applies });
        else if (kind === 'importgroup') this.visit(element, file, applies);
        else if (kind === 'propertygroup') for (const child of element.children) this.assign(child, file, applies);
      }
    }
  }

  private choose({ children }: XmlElement, file: string, outer: Truth): void {
    const conditions = children.map((branch) => this.holds(branch, file));
    let reached = outer;
    for (const [index, branch] of children.entries()) {
      const holds = conditions[index] ?? false;
      if (both(reached, holds) !== false) this.visit(branch, file, both(reached, holds));
      reached = both(reached, typeof holds === 'boolean' ? !holds : holds);
    }
  }

  private import({ element, file, applies }: Written): void {
    const place = { file, line: element.line };
    const [written = '', sdk] = [attribute(element, 'Project'), attribute(element, 'Sdk')];
    if (file === this.project && isSdkImport(element, /^Sdk\.props$/i)) this.importSdkProps();
    if (file === this.project && applies === true && isSdkImport(element, /^Sdk\.targets$/i)) this.importSdkTargets();
    if (sdk === undefined && !isToolsetImport(written)) this.importPaths(written, place, applies, false);
    else if (sdk !== undefined && /\.props$/i.test(written)) this.importSdk(sdk, place);
  }

  private importPaths(written: string, place: Place, outer: Truth, isOptional: boolean): void {
    const { properties } = this;
    const lost = (cause: string): void => {
      this.doubts.push({ what: `the import of \`${written}\``, place });
      properties.doubtAll(new Unevaluable(`an import that depends on ${cause}`), place);
    };
    this.onExpression?.(written, place.file, dirname(place.file));
    const { options, doubt } = properties.in(place.file).expand(written);
    const patterns = PathPattern.allOf(options, dirname(place.file));
    // `eng/$(Configuration).props` stands for several files of any build, but one build has to know which.
    const isOpen =
      properties instanceof PropertiesOfAnyBuild
        ? options.some(
            (option) =>
              !needsUnset(option, outer) &&
              PathPattern.allOf([option], this.folder).some(({ isAnchored }) => !isAnchored),
          )
        : options.some((option) => OPEN_PART.test(option));
    const applies = both(outer, doubt ?? true);
    for (const pattern of patterns) {
      const [found, name] = [pattern.files(properties.files.existingPath), basename(pattern.base)];
      // Targets that are missing are mostly a package's, not yet restored. Any other file may be where the version is kept.
      const isHarmless = isOptional || pattern.isWildcard || (/\.targets$/i.test(name) && !/version/i.test(name));
      if (found.length === 0 && applies === true && !isHarmless) lost(`${name}, which is missing`);
      this.imports.push(pattern);
      for (const path of found) this.importFile(path, applies);
    }
    if (isOpen) lost(doubt?.message ?? written);
  }

  private importSdk(reference: string, place: Place): void {
    const name = reference.replace(/\/.*/s, '').trim();
    this.sdks.push(name);
    if (name === '' || isPlainSdk(name)) return;
    // Arcade, the SDK of the dotnet organisation's repositories, imports eng/Versions.props from beside global.json.
    const top =
      /^Microsoft\.DotNet\.Arcade\.Sdk$/i.test(name) && this.properties.files.above(this.folder, 'global.json');
    const versions = top && existingPath(join(dirname(top), 'eng', 'Versions.props'));
    if (!versions || this.properties instanceof PropertiesOfAnyBuild)
      this.properties.doubtAll(new Unevaluable(`the SDK ${name}`), place);
    if (versions) this.importFile(versions, true);
  }

  private importHooks(names: readonly string[], applies: Truth = true): void {
    if (this.properties.hasHook()) for (const name of names) this.importNamedBy(name, applies);
  }

  private importNamedBy(name: string, applies: Truth): void {
    const hook = this.properties.seen(name);
    // A project often appends a file to a hook's current value. Drop that current value, which is the SDK's and names
    // no file of the repository.
    const written = hook?.options.join(';').replace(/(^|;)\s*[\ue000\ue001]\s*(?=;|$)/g, '');
    if (written)
      this.importPaths(written, hook?.place ?? { file: this.project }, both(applies, hook?.doubt ?? true), true);
  }

  private importAbove(stem: string, name: string): void {
    const [wanted, path] = [this.properties.seen(`Import${stem}`), this.properties.seen(`${stem}Path`)];
    if (wanted?.options.every((value) => /^false$/i.test(value))) return;
    const applies = wanted?.doubt ?? path?.doubt ?? true;
    this.inCentral = stem === 'DirectoryPackagesProps';
    if (path) this.importNamedBy(`${stem}Path`, applies);
    if (!path || path.doubt || path.options[0] === '') {
      const nearest = this.properties.files.above(this.folder, name);
      if (this.properties instanceof PropertiesOfAnyBuild)
        for (const folder of foldersUp(this.folder, nearest && dirname(nearest)))
          this.imports.push(new PathPattern(join(folder, name)));
      if (nearest !== undefined) this.importFile(nearest, applies);
    }
    this.inCentral = false;
  }

  private importFile(file: string, applies: Truth): void {
    // MSBuild reads a file once, which also ends a cycle.
    if (this.files.has(file)) return;
    if (++this.depth > MAX_IMPORT_DEPTH)
      throw new Failure(`Imports nest more than ${MAX_IMPORT_DEPTH} deep. Flatten them.`, { file });
    this.files.add(file);
    if (this.inCentral || /[\\/]Directory\.Packages\.props$/i.test(file)) this.central.add(file);
    this.visit(this.read(file), file, applies);
    this.depth--;
  }
}
