import { join } from 'node:path';
import { scratch, writeFiles } from '../support/scratch';
import { nupkg, withFeedServer } from './feed-server';
import { historyOf, library, listed } from './repositories';

const history = historyOf(library('Core', '', { Version: '1.0.0-RC.1+abc' }), { 'src/Core/A.cs': '//' });
const folder = history.write();
const packages = scratch(nupkg('Core', '1.0.0-rc.1', history.ids[1]));

const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;
const stateOn = async (feed, options = {}, env = {}, cwd = folder) =>
  (await listed(cwd, { feed, ...options }, env)).states.Core;
const stateWith = (intercept, options = {}) => withFeedServer(packages, intercept, ({ url }) => stateOn(url, options));
const at =
  (ending, verdict) =>
  ({ url }) =>
    url.endsWith(ending) && verdict;
const onlyOnce = (verdict) => {
  const left = [verdict];
  return ({ url }) => url.endsWith('core/index.json') && left.pop();
};

test('it asks for the index, the versions and one .nuspec, in normalised form', () =>
  withFeedServer(packages, undefined, async ({ url, requests }) => {
    expect(await stateOn(url)).toBe('conflict');
    expect(requests).toEqual(
      ['/v3/index.json', '/content/core/index.json', '/content/core/1.0.0-rc.1/core.nuspec'].map((path) => ({
        url: path,
      })),
    );
  }));

test.each([
  ['a feed that serves no .nuspec, as GitHub Packages', at('.nuspec', [404])],
  ['a server error', onlyOnce([503])],
  ['a broken connection', onlyOnce('cut')],
  ['a byte order mark', onlyOnce([200, {}, '\ufeff{"versions":["1.0.0.0-RC.1"]}'])],
  ['a reply in UTF-16', onlyOnce([200, {}, Buffer.from('\ufeff{"versions":["1.0.0-rc.1"]}', 'utf16le')])],
  ["GitHub's rate limit", onlyOnce([403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' }])],
])('%s does not change the answer', async (_, intercept) => {
  expect(await stateWith(intercept)).toBe('conflict');
});

test('it does not ask again before Retry-After has passed', async () => {
  let openAt;
  const limited = () => ((openAt ??= Date.now() + 1900) > Date.now() ? [429, { 'retry-after': '2' }] : undefined);
  await withFeedServer(packages, limited, async ({ url, requests }) => {
    expect(await stateOn(url)).toBe('conflict');
    expect(requests).toHaveLength(4);
  });
});

test.each([
  ['no index', at('v3/index.json', [404]), /status 404. Check 'feed'/],
  ['a V2 feed', at('v3/index.json', [200, {}, '<service />']), /V3 service index/],
  ['no content resource', at('v3/index.json', [200, {}, '{"resources":[]}']), /names no PackageBaseAddress/],
  ['a refusal', at('core/index.json', [401]), /refused .* 401. Give 'feed-token'/],
  ["Azure's sign-in page", at('core/index.json', [203, {}, '<html />']), /refused .* 203/],
  ['a page in place of versions', at('core/index.json', [200, {}, '<html />']), /no JSON with 'versions'/],
  ['a listed package that is missing', ({ url }) => url.includes('rc.1') && [404], /nupkg with status 404/],
  ['an endless list', at('core/index.json', [200, {}, ' '.repeat(17 * 2 ** 20)]), /more than 16777216 bytes/],
  ['a list of other things', at('core/index.json', [200, {}, '{"versions":["../x"]}']), /'..\/x' .* no version/],
  ['a .nuspec with an entity', at('.nuspec', [200, {}, '<!DOCTYPE p [<!ENTITY a "b">]><p>&a;</p>']), /Invalid XML/],
  ['a deeply nested .nuspec', at('.nuspec', [200, {}, '<p>'.repeat(300) + '</p>'.repeat(300)]), /nest more than 200/],
  ['an outage', at('core/index.json', [500]), /status 500\) in 4 attempts/],
  ['a long rate limit', at('core/index.json', [429, { 'retry-after': '3600' }]), /used up for 60 minutes/],
  ['a redirect loop', at('v3/index.json', [302, { location: '/v3/index.json' }]), /more than 10 times/],
])('%s is an error, and no empty feed', (_, intercept, message) =>
  expect(stateWith(intercept)).rejects.toThrow(message),
);

test('a server that never answers meets fetch-timeout', () =>
  expect(stateWith(() => new Promise(() => undefined), { 'fetch-timeout': '1' })).rejects.toThrow("'fetch-timeout'"));

test('a token follows a redirect on its own host, and never to another', () =>
  withFeedServer(packages, undefined, (storage) => {
    const redirect = ({ url }) =>
      url === '/moved'
        ? [301, { location: '/v3/index.json' }]
        : url.endsWith('.nuspec') && [303, { location: storage.origin + url }];
    return withFeedServer(packages, redirect, async ({ origin, requests }) => {
      expect(await stateOn(`${origin}/moved`, { 'feed-token': 'secret' })).toBe('conflict');
      expect(requests.map(({ authorization }) => authorization)).toEqual(Array(4).fill(basic('versioning:secret')));
      expect(storage.requests).toEqual([{ url: expect.stringContaining('.nuspec') }]);
    });
  }));

test('a token does not go to another host that the index names', () =>
  withFeedServer(packages, undefined, async (other) => {
    const index = JSON.stringify({
      resources: [{ '@id': `${other.origin}/content/`, '@type': 'PackageBaseAddress/3.0.0' }],
    });
    expect(await stateWith(() => [200, {}, index], { 'feed-token': 'secret' })).toBe('conflict');
    expect(other.requests.map(({ authorization }) => authorization)).toEqual([undefined, undefined]);
  }));

test('an error shows no password from the URL', () =>
  withFeedServer(
    packages,
    () => [401],
    async ({ url, requests }) => {
      const { message } = await stateOn(url.replace('//', '//me:secret@')).catch((error) => error);
      expect(message).toContain(`refused ${url}`);
      expect(requests[0].authorization).toBe(basic('me:secret'));
    },
  ));

test('requests run side by side, eight at most', () => {
  const many = historyOf(Object.assign({}, ...Array.from({ length: 30 }, (_, index) => library(`P${index}`)))).write();
  return withFeedServer(packages, undefined, async (served) => {
    await listed(many, { feed: served.url });
    expect(served.requests).toHaveLength(31);
    expect(served.mostAtOnce).toBeGreaterThan(1);
    expect(served.mostAtOnce).toBeLessThanOrEqual(8);
  });
});

describe('NuGet.config', () => {
  const config = (sources, password = undefined, key = 'ClearTextPassword') => `<configuration>
    <packageSources>${sources}</packageSources>
    <packageSourceCredentials>${password ? `<Our_x0020_Feed><add key="Username" value="me" /><add key="${key}" value="${password}" /></Our_x0020_Feed>` : ''}</packageSourceCredentials>
  </configuration>`;
  const source = (address) => `<add key="Our Feed" value="${address}" />`;
  const withConfig = (text) => writeFiles(history.write(), { 'nuget.config': text });

  test.each([
    ['its credentials', 'our feed', {}, { PASSWORD: 'one' }, 'me:one'],
    ['those of the source with that URL', undefined, {}, { PASSWORD: 'one' }, 'me:one'],
    [
      "NuGet's variable",
      'Our Feed',
      {},
      { 'NuGetPackageSourceCredentials_Our Feed': 'Username=you;Password=two' },
      'you:two',
    ],
    ['feed-token', 'Our Feed', { 'feed-token': 'three' }, { PASSWORD: 'one' }, 'me:three'],
    ['VERSIONING_FEED_TOKEN', 'Our Feed', {}, { VERSIONING_FEED_TOKEN: 'four' }, 'me:four'],
  ])('a source is asked with %s', (_, name, options, env, login) =>
    withFeedServer(
      packages,
      ({ authorization }) => authorization !== basic(login) && [401],
      async ({ url }) => {
        expect(await stateOn(name ?? url, options, env, withConfig(config(source(url), '%PASSWORD%')))).toBe(
          'conflict',
        );
      },
    ),
  );

  test("the user's file counts, until it is cleared, and a folder is relative to its file", async () => {
    const text = config(source('../../feed'));
    const home = scratch({ '.nuget/NuGet/NuGet.Config': text, 'Roaming/NuGet/NuGet.Config': text, 'feed/.keep': '' });
    const env = { HOME: home, DOTNET_CLI_HOME: home, APPDATA: join(home, 'Roaming') };
    expect(await stateOn('Our Feed', {}, env)).toBe('new');
    await expect(
      stateOn('Our Feed', {}, env, withConfig(config('<clear /><add key="b" value="." />'))),
    ).rejects.toThrow(/no folder, and no source in NuGet.config.*one of b\.$/);
  });

  test('without feed, no source is asked', () =>
    withFeedServer(packages, undefined, async ({ url, requests }) => {
      expect((await listed(withConfig(config(source(url))), { 'changed-since': 'HEAD~1' })).names).toEqual(['Core']);
      expect(requests).toEqual([]);
    }));

  test('an encrypted password, a missing folder and a damaged package are errors', async () => {
    await withFeedServer(packages, undefined, ({ url }) =>
      expect(stateOn('Our Feed', {}, {}, withConfig(config(source(url), 'AQAA', 'Password')))).rejects.toThrow(
        'is encrypted',
      ),
    );
    await expect(stateOn('Our Feed', {}, {}, withConfig(config(source('gone'))))).rejects.toThrow('is no folder');
    await expect(stateOn(scratch({ 'Core.1.0.0.nupkg': 'text' }))).rejects.toThrow('is no NuGet package');
  });
});
