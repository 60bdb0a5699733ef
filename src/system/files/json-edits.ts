import { createScanner } from 'jsonc-parser';
import { Failure } from '../../errors/failure';
import { type JsonNode, member, parseJson } from './json';
import { standardJson } from './lenient-json';
import { type FileEdit, leadOf, spliced } from './edits';

/** Quoting a bare key shifts the rest of the text by two characters, so this allows for hundreds of bare keys. */
const MAX_SHIFT = 1000;

/** A file rewritten as standard JSON, which can map its offsets back to the original text. */
class Document {
  readonly json: string;
  readonly root: JsonNode;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.json = standardJson(text);
    this.root = parseJson(this.json, file);
  }

  /** `offset` lies between two tokens. */
  written(offset: number): number {
    const before = this.json.slice(0, offset);
    for (let shift = 0; shift <= MAX_SHIFT; shift++) {
      const found = [offset - shift, offset + shift].find((at) => standardJson(this.text.slice(0, at)) === before);
      if (found !== undefined) return found;
    }
    throw new Failure('The file is too far from standard JSON to be edited. Put its keys in double quotes.', {
      file: this.file,
    });
  }

  /** The offset of the comma that is the next token, if it is one. */
  commaAfter({ offset, length }: JsonNode): number | undefined {
    const scanner = createScanner(this.json, true);
    scanner.setPosition(offset + length);
    scanner.scan();
    return this.json[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
  }
}

/** Sets a text member of the top object, between the quotes that it has. `value` needs no escaping. */
export function setMember(file: string, name: string, value: (old: string) => string): FileEdit {
  const change = (text: string): string => {
    const document = new Document(text, file);
    const node = member(document.root, name);
    if (node?.type !== 'string') throw new Failure(`'${name}' holds no text. Put its value in quotes.`, { file });
    const [start, end] = [document.written(node.offset), document.written(node.offset + node.length)];
    return spliced(text, start + 1, end - 1, value(String(node.value)));
  };
  return { file, change };
}

/** A member whose value is nested in an object for each further name. With no `lead`, it is all on one line. */
function memberText([name, ...inner]: readonly string[], value: string, lead: string, indent: string): string {
  if (inner.length === 0) return `${JSON.stringify(name)}: ${JSON.stringify(value)}`;
  return `${JSON.stringify(name)}: ${objectText(inner, value, lead, indent)}`;
}

function objectText(names: readonly string[], value: string, lead: string, indent: string): string {
  const deeper = lead && lead + indent;
  return `{${deeper || ' '}${memberText(names, value, deeper, indent)}${lead || ' '}}`;
}

/**
 * Adds a text member that the file lacks, such as `['release', 'tagName']`, and the objects above it that are missing.
 * It comes last in its object, and is laid out like the member before it.
 */
export function addMember(file: string, path: readonly string[], value: string): FileEdit {
  const change = (text: string): string => {
    const document = new Document(text, file);
    let [parent, names] = [document.root, path];
    for (const name of path.slice(0, -1)) {
      const inner = member(parent, name);
      if (!inner) break;
      [parent, names] = [inner, names.slice(1)];
    }
    if (parent.type !== 'object')
      throw new Failure(`'${path.join('.')}' cannot be added to what is no object. Correct the file.`, { file });

    const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const last = parent.children?.at(-1);
    const lead = leadOf(text, document.written((last ?? parent.parent ?? parent).offset));
    if (!last) {
      const [start, end] = [document.written(parent.offset), document.written(parent.offset + parent.length)];
      const object = objectText(names, value, lead, indent);
      // An object with no members may still hold comments.
      const rest = text.slice(start + 1, end);
      return spliced(text, start, end, rest.trim() === '}' ? object : object.slice(0, -1).trimEnd() + rest);
    }

    const comma = document.commaAfter(last);
    const end = document.written(comma === undefined ? last.offset + last.length : comma + 1);
    // A comment at the end of the last member's line belongs to that member.
    const comment = lead && (/^(?:[ \t]*(?:\/\/.*|\/\*.*?\*\/))*/.exec(text.slice(end))?.[0] ?? '');
    const added = comment + (lead || ' ') + memberText(names, value, lead, indent);
    return spliced(text, end, end + comment.length, comma === undefined ? `,${added}` : `${added},`);
  };
  return { file, change };
}

/** Removes a member of the top object and one comma, and its line if nothing else is on it. */
export function removeMember(file: string, name: string): FileEdit {
  const change = (text: string): string => {
    const document = new Document(text, file);
    const pair = member(document.root, name)?.parent;
    if (!pair) return text;
    const siblings = document.root.children ?? [];
    const previous = siblings[siblings.indexOf(pair) - 1];
    const comma = document.commaAfter(pair) ?? (previous && document.commaAfter(previous));
    let [start, end] = [document.written(pair.offset), document.written(pair.offset + pair.length)];
    let rest = text;
    if (comma !== undefined) {
      const at = document.written(comma);
      rest = spliced(text, at, at + 1, '');
      if (at < start) [start, end] = [start - 1, end - 1];
    }
    const [head, tail] = [rest.slice(0, start), rest.slice(end).replace(/^[ \t]+/, '')];
    const indent = head.slice(head.trimEnd().length);
    const alone = /^[\r\n]/.test(tail) && /[\r\n]/.test(indent);
    return change(alone ? head.trimEnd() + indent.replace(/(\r\n|\r|\n)[ \t]*$/, '') + tail : head + tail);
  };
  return { file, change };
}
