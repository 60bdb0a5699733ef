import { Failure } from '../../src/errors/failure';
import { compilePattern } from '../../src/patterns/dotnet-regex';
import { askCSharp } from '../support/csharp';
import { seeded } from '../support/random';
import { describeWithDotnet } from '../support/tools';

const compile = (pattern, ignoreCase = false) => compilePattern(pattern, { ignoreCase, setting: 'tag-prefix' });

test.each([
  ['^refs/heads/main$', 'refs/heads/main\n', true],
  ['^refs/heads/main\\z', 'refs/heads/main\n', false],
  ['^(?i)MAIN(?-i)x$', 'mainx', true],
  ['^(?i:MAIN)x$', 'mainX', false],
  ['^v\\d+$', 'v٣', true],
  ['^\\w+$', 'größe', true],
  ['\\bße', 'größe', false],
  ['^..$', '😀', true],
  ['^a.b$', 'a\rb', true],
  ['^[a-z-[aeiou]]+$', 'rhythm', true],
  ['^[a-z-[aeiou]]+$', 'rhyme', false],
  ['(?x) a b # comment', 'ab', true],
  ['^(?>a+)a', 'aaa', false],
  ['^(a)?b\\1$', 'b', false],
  ['^a{,2}$', 'a{,2}', true],
])('%j on %j is %s', (pattern, text, expected) => {
  expect(compile(pattern).test(text)).toBe(expected);
});

test('groups that share a name are one group, which keeps its last capture', () => {
  const pattern = compile('^(?:(?<name>a)|(?<name>b)|(c))+');
  expect(pattern.groupNames).toEqual(['0', '1', 'name']);
  expect(Object.fromEntries(pattern.match('abc').groups)).toEqual({ 0: 'abc', 1: 'c', name: 'b' });
});

test.each([
  ['(?<open-close>a)', 'balancing group'],
  ['(?(a)b|c)', 'conditional'],
  ['\\p{IsGreek}', 'Unicode block'],
  ['(a', 'a ( with no )'],
  ['*a', 'nothing to repeat'],
  ['\\q', 'escape \\q'],
  ['('.repeat(5000), 'nests more than 100'],
  ['[a-'.repeat(3000), 'nests more than 100'],
  ['a'.repeat(10_001), 'longer than 10000'],
])('a pattern that cannot be used is refused by name (%#)', (pattern, fault) => {
  expect(() => compile(pattern)).toThrow(fault);
  expect(() => compile(pattern)).toThrow('in tag-prefix');
});

test.each(['^(a+)+$', '(?:(?:){1000000}){1000000}'])('%s fails instead of running without end', (pattern) => {
  expect(() => compile(pattern).test(`${'a'.repeat(60)}!`)).toThrow(/tag-prefix backtracks too much on 'a+!'/);
});

test('a loop runs over a long text', () => {
  expect(compile('^(.|\\n)*end$').test(`${'line\n'.repeat(20_000)}end`)).toBe(true);
});

const ORACLE = `using System.Text.RegularExpressions;
string Read(string hex) => new(hex.Chunk(4).Select(unit => (char)Convert.ToInt32(new string(unit), 16)).ToArray());
string Write(string text) => string.Concat(text.Select(unit => ((int)unit).ToString("x4")));
while (Console.ReadLine()?.Split(' ') is [var ignoreCase, var pattern, .. var texts]) {
  try {
    var regex = new Regex(Read(pattern), ignoreCase == "true" ? RegexOptions.IgnoreCase : RegexOptions.None);
    Console.WriteLine(string.Join(" ", texts.Select(text => regex.Match(Read(text))).Select(match => !match.Success ? "no"
      : match.Index + string.Concat(regex.GetGroupNames().Where(name => match.Groups[name].Success)
        .Select(name => $",{name}={Write(match.Groups[name].Value)}")))));
  } catch (ArgumentException) { Console.WriteLine("invalid"); }
}`;

const hex = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');

function answer({ pattern, ignoreCase, texts }) {
  try {
    const compiled = compile(pattern, ignoreCase);
    const shown = ({ index, groups }) => index + [...groups].map(([name, text]) => `,${name}=${hex(text)}`).join('');
    return texts.map((text) => (compiled.test(text) ? shown(compiled.match(text)) : 'no')).join(' ');
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return error.message.includes('not supported') ? undefined : 'invalid';
  }
}

const ATOMS =
  String.raw`a b a b A k é 1 - / . \. \n \d \D \w \W \s \S \b \B ^ $ \A \Z \z \G [ab] [^a] [a-z] [^A-Z/] []a]
  [\w-] [\d-a] [a-z-[b]] [\/-] [é-ü] \p{Lu} \P{L} \x41 \u00e9 \101 \cJ \1 \2 \k<n> 😀 { } ] # (?#c)`.split(/\s+/);
const SWITCHES = ['(?i)', '(?-i)', '(?m)', '(?s)', '(?x) ', '(?n)'];
const HEADS = "( ( (?: (?<n> (?'m' (?<2> (?> (?= (?! (?<= (?<! (?i: (?-i: (?sm:".split(' ');
const COUNTS = '* + ? *? +? ?? {2} {1,2} {1,} {0,2}?'.split(' ');
const LETTERS = [...'aaabbAB1-/. \n\réÉ٣_K\u212a\u0301\u0903\u0085\ufeff😀'];

function generate(seed) {
  const { int, chance, pick } = seeded(seed);
  const some = (most, make) => Array.from({ length: int(1, most) }, make);
  const term = (depth) => {
    if (chance(0.06)) return pick(SWITCHES);
    // .NET's own optimiser and engines disagree about a repeated group that can match nothing, so each holds a letter.
    const counted = chance(0.3);
    if (depth === 0 || chance(0.65)) return pick(ATOMS) + (counted ? pick(COUNTS) : '');
    return `${pick(HEADS)}${choice(depth - 1, counted ? pick(['a', '.', '\\w']) : '')})${counted ? pick(COUNTS) : ''}`;
  };
  const choice = (depth, lead) => some(2, () => lead + some(3, () => term(depth)).join('')).join('|');
  const noise = () => some(6, () => pick([...'ab()[]{}^$|*+?\\-,1<>=!:ipkc'])).join('');
  const texts = Array.from({ length: 8 }, () => some(7, () => pick(LETTERS)).join(''));
  return { pattern: chance(0.25) ? noise() : choice(2, ''), ignoreCase: chance(0.5), texts };
}

describeWithDotnet('beside .NET', () => {
  test('generated patterns are refused, or match and capture, as they are there', () => {
    const cases = Array.from({ length: 6000 }, (_, seed) => generate(seed));
    const input = cases.map(({ ignoreCase, pattern, texts }) =>
      [ignoreCase, ...[pattern, ...texts].map(hex)].join(' '),
    );
    const expected = askCSharp(ORACLE, input);

    const compared = cases.map((given, index) => ({ ...given, ours: answer(given), theirs: expected[index] }));
    expect(compared.filter(({ ours, theirs }) => ours !== undefined && ours !== theirs).slice(0, 5)).toEqual([]);
    expect(compared.filter(({ ours }) => ours?.includes(',')).length).toBeGreaterThan(2000);
  });
});
