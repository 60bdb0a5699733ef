import { addMember } from '../../src/system/files/json-edits';

const added = addMember('version.json', ['release', 'tagName'], 'a').change;

describe('a new member', () => {
  test.each([
    ['on one line', '{"version":"1.0"}', '{"version":"1.0", "release": { "tagName": "a" }}'],
    [
      'with tabs and CRLF',
      '{\r\n\t"version": "1.0"\r\n}\r\n',
      '{\r\n\t"version": "1.0",\r\n\t"release": {\r\n\t\t"tagName": "a"\r\n\t}\r\n}\r\n',
    ],
    [
      'after a comment',
      '{\n  "version": "1.0" /* , */ // }\n  // End\n}',
      '{\n  "version": "1.0", /* , */ // }\n  "release": {\n    "tagName": "a"\n  }\n  // End\n}',
    ],
    [
      'before a comment on the only line',
      '{ "version": "1.0" // Why\n}',
      '{ "version": "1.0", "release": { "tagName": "a" } // Why\n}',
    ],
    [
      'with trailing commas',
      '{\n    "release": {\n        "branchName": "b", // Why\n    },\n}',
      '{\n    "release": {\n        "branchName": "b", // Why\n        "tagName": "a",\n    },\n}',
    ],
    [
      'in an object on one line',
      '{\n  "release": { "branchName": "b" }\n}',
      '{\n  "release": { "branchName": "b", "tagName": "a" }\n}',
    ],
    ['in an empty object', '{\n  "release": {}\n}', '{\n  "release": {\n    "tagName": "a"\n  }\n}'],
    [
      'in an object with only a comment',
      '{\n  "release": {\n    // Later\n  }\n}',
      '{\n  "release": {\n    "tagName": "a"\n    // Later\n  }\n}',
    ],
    ['after bare keys', "{version: '1.0', Release: {}}", `{version: '1.0', Release: { "tagName": "a" }}`],
  ])('is laid out like its neighbours, %s', (_, before, after) => expect(added(before)).toBe(after));

  test('is refused below what is no object', () => {
    expect(() => added('{ "release": null }')).toThrow(/'release.tagName' cannot be added/);
  });
});
