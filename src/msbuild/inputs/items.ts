import { attribute, type XmlElement } from '../../files/xml';
import type { Place } from '../../errors/failure';
import type { Imports, Written } from './imports';
import type { PathPattern } from './path-pattern';
import { both, UNKNOWN } from './possible-values';

/** Items that name no file. */
const NAME_TYPES =
  /^(Package(Version|Download)|FrameworkReference|Using|Import|InternalsVisibleTo|Assembly(Attribute|Metadata)|SourceRoot|Folder|Service|SupportedPlatform|ProjectCapability|CompilerVisible\w+)$/;
/** Items that always do. One of any other type may, and counts where its value looks like a path. */
const FILE_TYPES =
  /^(compile|content|none|embeddedresource|additionalfiles|analyzer|protobuf|page|resource|projectreference|packagereference)$/;

/** One entry of an item's `Include`. A package's id is held as a path in the project's folder, so that `Remove` is the same for all. */
export interface Entry {
  /** In lower case. */
  readonly type: string;
  readonly pattern: PathPattern;
  /** What `Exclude` and later `Remove`s take out of it in every build. */
  readonly except: PathPattern[];
  readonly element: XmlElement;
  readonly place: Place;
}

export function metadata(element: XmlElement, name: string): string | undefined {
  return (
    attribute(element, name) ?? element.children.find((child) => child.name.toLowerCase() === name.toLowerCase())?.text
  );
}

/** The entries that a project's items have in any build. */
export function itemsOf(imports: Imports): Entry[] {
  const entries: Entry[] = [];

  const certainPatterns = (text: string | undefined, file: string): PathPattern[] => {
    if (text === undefined) return [];
    const [value = '', ...others] = imports.properties.in(file).expand(text);
    return others.length > 0 || /[\ue000-\ue003]|[@%]\(/.test(value) ? [] : imports.patterns(text, file);
  };

  const included = (text: string, file: string): PathPattern[] => {
    imports.noteFileFunctions(text, file);
    const listed: PathPattern[] = [];
    const rest = text.replace(/(?<=^|;)\s*@\((\w+)\)\s*(?=;|$)/g, (_, type: string) => {
      listed.push(...entries.filter((entry) => entry.type === type.toLowerCase()).map(({ pattern }) => pattern));
      return '';
    });
    return [...listed, ...imports.patterns(rest.replace(/@\(.*\)|%\([\w.]+\)/gs, UNKNOWN), file)];
  };

  const read = ({ element: group, file, applies: outer }: Written, inTarget: boolean): void => {
    const ofGroup = both(outer, imports.holds(group, file));
    if (ofGroup === false) return;
    for (const element of group.children) {
      if (NAME_TYPES.test(element.name)) continue;
      const applies = both(ofGroup, imports.holds(element, file));
      if (applies === false) continue;
      const type = element.name.toLowerCase();
      const removed = applies === true ? certainPatterns(attribute(element, 'Remove'), file) : [];
      for (const entry of removed.length > 0 ? entries : []) if (entry.type === type) entry.except.push(...removed);

      const text = (type === 'reference' && metadata(element, 'HintPath')) || attribute(element, 'Include');
      if (text === undefined) continue;
      const except = certainPatterns(attribute(element, 'Exclude'), file);
      for (const pattern of included(text, file)) {
        // What a target cannot name before the build is mostly what the build makes.
        if (!pattern.isAnchored && (inTarget || !(FILE_TYPES.test(type) || /[\\/]/.test(text)))) continue;
        entries.push({ type, pattern, except: [...except], element, place: { file, line: element.line } });
      }
    }
  };

  for (const group of imports.itemGroups) read(group, false);
  for (const { element, file } of imports.targets) {
    for (const group of element.children.filter(({ name }) => name === 'ItemGroup'))
      read({ element: group, file, applies: 'maybe' }, true);
  }
  return entries.filter(
    ({ pattern, except }) => pattern.isWildcard || !except.some((other) => other.matches(pattern.key)),
  );
}
