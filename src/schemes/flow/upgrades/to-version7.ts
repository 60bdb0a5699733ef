import { Document, isMap, isScalar, Pair, parseDocument, Scalar, visit, YAMLMap } from 'yaml';
import { quote } from '../../../errors/failure';
import type { Keys } from '../config/keys';
import type { Upgrade } from './upgrade';
import { OUTSIDE_SECTIONS, sectionFor } from '../version7/layout';
import { SCHEMA } from '../version6/keys';

const RENAMED_VARIABLES: Readonly<Record<string, string>> = {
  PreReleaseTag: 'PreReleaseLabel',
  PreReleaseTagWithDash: 'PreReleaseLabelWithDash',
  PreReleaseLabel: 'PreReleaseLabelName',
  PreReleaseLabelWithDash: 'PreReleaseLabelNameWithDash',
  CommitsSinceVersionSource: 'VersionSourceDistance',
};
const RENAMED_VARIABLE = new RegExp(`(?<=(?:\\{|\\?\\?)\\s*)(?:${Object.keys(RENAMED_VARIABLES).join('|')})\\b`, 'g');

/** Version 7 refuses these with nothing under them. */
const COLLECTION = /^(branches|ignore|sha|paths|prevent-increment|merge-message-formats|strategies|.*source-branch.*)$/;

const CHANGES = [
  'PreReleaseTag is now PreReleaseLabel, and the old PreReleaseLabel is PreReleaseLabelName; so are their WithDash forms. Change the scripts that read them.',
  'CommitsSinceVersionSource is gone. Use VersionSourceDistance.',
  "'=semver: minor' in a commit message now sets the increment, and a label that cannot be filled is an error.",
  'GIT_BRANCH now names the branch wherever it is set.',
];

const nameOf = ({ key }: Pair): string => (isScalar(key) ? String(key.value) : '');
const isNull = (node: unknown): boolean =>
  node === null || (isScalar(node) && node.type === Scalar.PLAIN && /^(|~|null)$/i.test(String(node.value)));

/** The map under `name`, which is added at the end if it is missing. */
function mapAt(parent: YAMLMap, name: string): YAMLMap {
  const known = parent.get(name);
  if (isMap(known)) return known;
  const map = new YAMLMap();
  parent.add(new Pair(new Scalar(name), map));
  return map;
}

/** Sorts the keys into version 7's sections. Comments and the spelling of values stay. */
export function toVersion7(text: string): Upgrade {
  const old = parseDocument(text.replace(/\r\n?/g, '\n'), { schema: 'failsafe' });
  const dropped: string[] = [];

  function accepted(map: unknown, keys: Keys, prefix: string): Pair[] {
    return (isMap(map) ? map.items : []).filter((pair) => {
      const name = nameOf(pair);
      const inner = SCHEMA.sections[name];
      if (!Object.hasOwn(keys, name)) dropped.push(prefix + name);
      else if (inner && isMap(pair.value)) pair.value.items = accepted(pair.value, inner, `${prefix}${name}.`);
      return Object.hasOwn(keys, name) && !(COLLECTION.test(name) && isNull(pair.value));
    });
  }

  const root = new YAMLMap();
  const sections = { calculation: new YAMLMap(), output: new YAMLMap() };
  for (const pair of accepted(old.contents, SCHEMA.root, '')) {
    const [name, { value }] = [nameOf(pair), pair];
    if (isScalar(value) && /^assembly-.*-format$/.test(name))
      value.value = String(value.value).replace(
        RENAMED_VARIABLE,
        (variable) => RENAMED_VARIABLES[variable] ?? variable,
      );
    if (isScalar(value) && name === 'next-version') value.value = String(value.value).replace(/^\D+(?=\d)/, '');
    if (OUTSIDE_SECTIONS.includes(name)) root.add(pair);
    else if (name !== 'branches' || !isMap(value)) sections[sectionFor(name)].add(pair);
    else {
      const entries = value.items.flatMap((entry) => {
        const keys = accepted(entry.value, SCHEMA.branch, `branches.${nameOf(entry)}.`);
        const [calculation = [], output = []] = ['calculation', 'output'].map((section) =>
          keys.filter((key) => sectionFor(nameOf(key)) === section),
        );
        for (const key of output) mapAt(mapAt(sections.output, 'branches'), nameOf(entry)).add(key);
        if (isMap(entry.value)) entry.value.items = calculation;
        return calculation.length > 0 ? [entry] : [];
      });
      value.items = entries;
      if (entries.length > 0) sections.calculation.add(pair);
    }
  }
  // Even an empty section marks the file as one for version 7.
  root.add(new Pair(new Scalar('calculation'), sections.calculation));
  if (sections.output.items.length > 0) root.add(new Pair(new Scalar('output'), sections.output));

  const converted = new Document(root, { schema: 'failsafe' });
  converted.commentBefore = old.commentBefore;
  converted.comment = old.comment;
  visit(converted, {
    Scalar(place, node) {
      if (place === 'value' && isNull(node)) node.value = 'null';
    },
  });
  const skipped = dropped.map((key) => `${quote(key)} is left out: version 6 skipped it, and version 7 refuses it.`);
  return { yaml: converted.toString({ lineWidth: 0 }), changes: [...skipped, ...CHANGES] };
}
