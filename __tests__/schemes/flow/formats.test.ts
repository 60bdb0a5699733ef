import { Failure } from '../../../src/errors/failure';
import { formatDate } from '../../../src/schemes/flow/formats/dates';
import { TemplateFault } from '../../../src/schemes/flow/formats/fault';
import { formatNumber } from '../../../src/schemes/flow/formats/numbers';
import { fillTemplate } from '../../../src/schemes/flow/formats/template';
import { askCSharp } from '../../support/csharp';
import { seeded } from '../../support/random';
import { describeWithDotnet } from '../../support/tools';

const VALUES = new Map(
  Object.entries({ Major: '12', Name: 'feature/my-IDEA', Empty: '', Missing: null, Day: '2026-03-04', Three: '1.2.3' }),
);
const fill = (template) => fillTemplate(template, VALUES, (name) => (name === 'SET' ? '7' : undefined));

test.each([
  ['{Major}.{ Major:0000 }.{Major:X}', '12.0012.C'],
  [
    '{Name:u} {Name:l} {Name:s} {Name:t} {Name:c}',
    'FEATURE/MY-IDEA feature/my-idea Feature/my-idea Feature/My-Idea FeatureMyIdea',
  ],
  ['{Day:yyMMdd}', '260304'],
  ['{env:SET:00 ?? 1}{env:UNSET ?? Major}{Nope ?? "a \\"b\\""}', '0712a "b"'],
  ['{Missing ?? 5}/{Empty ?? 5}/{Missing}', '5//'],
  ['{{Major}} {}', '{12} {}'],
])('%s gives %s', (template, text) => {
  expect(fill(template)).toBe(text);
});

test.each(['{Nope}', '{env:UNSET}', '{Major ?? }', '{Major Name}', '{"open}', '{Day:HH:mm}', '{Major:u}'])(
  '%s cannot be filled',
  (template) => {
    expect(() => fill(template)).toThrow(TemplateFault);
  },
);

test.each(['{Major:E2 ?? 1}', '{Major:0;0}', '{Three:yyyy}', '{Major:D999999999}'])(
  '%s is refused, not guessed',
  (template) => {
    expect(() => fill(template)).toThrow(Failure);
  },
);

const pieces = ({ int, pick }, most, parts) => Array.from({ length: int(1, most) }, () => pick(parts)).join('');

test('any template gives text or one of the two faults', () => {
  const parts = [...'{{{}}}::?" \\0#.,%\'yMdufD9', '??', 'env:', 'SET', '__proto__', ...VALUES.keys()];
  const outcomes = new Set();
  for (let seed = 0; seed < 20_000; seed++) {
    const random = seeded(seed);
    try {
      outcomes.add(typeof fill(`{${random.pick(['', 'Major:', 'Day:'])}${pieces(random, 8, parts)}}`));
    } catch (error) {
      outcomes.add(error.constructor);
    }
  }
  expect(outcomes).toEqual(new Set(['string', TemplateFault, Failure]));
});

const ORACLE = `Console.OutputEncoding = new System.Text.UTF8Encoding(false);
while (Console.ReadLine()?.Split('|') is [var kind, var value, var format]) {
  try {
    Console.WriteLine(kind == "date" ? DateTime.UnixEpoch.AddSeconds(long.Parse(value)).ToString(format) : int.Parse(value).ToString(format));
  } catch (FormatException) { Console.WriteLine("invalid"); }
}`;

describeWithDotnet('beside .NET', () => {
  test('generated date and number formats give the same text', () => {
    const cases = Array.from({ length: 8000 }, (_, seed) => {
      const random = seeded(seed);
      if (seed % 2)
        return [
          'date',
          random.int(0, 2e9),
          pieces(random, 6, [...'yyMMddHhmstfFzKg-:/. T\'"\\%oursDGUY', 'yyyy', 'MMM']),
        ];
      return ['number', random.int(0, 10 ** random.int(0, 7)), pieces(random, 4, [...'0000##.,-12DdXxFNGBCPv'])];
    });
    const expected = askCSharp(
      ORACLE,
      cases.map((parts) => parts.join('|')),
    );
    const compared = cases.map(([kind, value, format], index) => {
      let ours = 'invalid';
      try {
        ours = kind === 'date' ? formatDate(new Date(value * 1000), format) : formatNumber(BigInt(value), format);
      } catch (error) {
        if (!(error instanceof TemplateFault)) throw error;
      }
      return { value, format, ours, theirs: expected[index] };
    });
    const supported = compared.filter(({ ours }) => ours !== undefined);
    expect(supported.filter(({ ours, theirs }) => ours !== theirs).slice(0, 10)).toEqual([]);
    expect(supported.length).toBeGreaterThan(7000);
  });
});
