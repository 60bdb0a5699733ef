import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, Scalar } from 'yaml';
import { Failure, type Place, quote } from '../../../errors/failure';
import { readText } from '../../../files/text';
import { isSection, type Section, type Setting } from './setting';

const MAX_BYTES = 256 * 1024;
const MAX_DEPTH = 16;

export function readConfigFile(file: string): Section {
  const lines = new LineCounter();
  const { text, encoding } = readText(file, MAX_BYTES);
  const settings = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter: lines };
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), settings);
  const placeAt = (offset: number): Place => ({
    file,
    line: lines.linePos(offset).line,
    column: lines.linePos(offset).col,
  });
  const placeOf = (node: unknown): Place => placeAt(isNode(node) ? (node.range?.[0] ?? 0) : 0);
  const tooDeep = `The YAML nests more than ${MAX_DEPTH} levels deep. A config needs four.`;

  // GitVersion reads the first document, and passes over the rest.
  const error = document.errors.find(({ code }) => code !== 'MULTIPLE_DOCS');
  if (error?.code === 'RESOURCE_EXHAUSTION') throw new Failure(tooDeep, placeAt(error.pos[0]));
  if (error)
    throw new Failure(
      `This is not valid YAML: ${error.message}. Correct it; a pattern is safest in single quotes.`,
      placeAt(error.pos[0]),
    );

  function valueOf(node: unknown, depth: number): Setting['value'] {
    if (depth > MAX_DEPTH) throw new Failure(tooDeep, placeOf(node));
    if (isAlias(node))
      throw new Failure(
        `GitVersion 6 reads no YAML alias, such as *${node.source}. Write the value out.`,
        placeOf(node),
      );
    if (isSeq(node)) return node.items.map((item) => ({ value: valueOf(item, depth + 1), place: placeOf(item) }));
    if (isScalar(node)) {
      const value = String(node.value);
      if (encoding === 'legacy' && /[\x80-\xff]/.test(value)) {
        throw new Failure(
          `The file is not UTF-8, so ${quote(value)} cannot be read for certain. Save it as UTF-8.`,
          placeOf(node),
        );
      }
      return node.type === Scalar.PLAIN && /^(|~|null|Null|NULL)$/.test(value) ? null : value;
    }
    if (!isMap(node)) return null;
    const section = new Map<string, Setting>();
    for (const { key, value } of node.items) {
      const name = isScalar(key) ? String(key.value) : undefined;
      if (name === undefined)
        throw new Failure('A key must be plain text. Put a value that starts with { in quotes.', placeOf(key));
      if (section.has(name)) throw new Failure(`The key ${quote(name)} is given twice. Remove one.`, placeOf(key));
      section.set(name, { value: valueOf(value, depth + 1), place: placeOf(key) });
    }
    return section;
  }

  const root = valueOf(document.contents, 0) ?? new Map<string, Setting>();
  if (isSection(root)) return root;
  throw new Failure(
    "The file must hold keys and values, such as 'workflow: GitHubFlow/v1'.",
    placeOf(document.contents),
  );
}
