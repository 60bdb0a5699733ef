import { join } from 'node:path';
import { IGNORE, packagesIn, project, succeeded } from '../support/dotnet';
import { git } from '../support/history';
import { versioning } from '../support/run';
import { scratch, writeFiles } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';
import { repositoryWith } from './repositories';

describeWithDotnet('a whole release cycle', () => {
  test('goes from init through alpha, rc and stable to a patch', () => {
    const folder = repositoryWith({ ...IGNORE, 'Widget.csproj': project() });
    const run = (...args) => succeeded(versioning(folder, args)).stdout.trim();
    const commit = (message) => [git(folder, 'add', '.'), git(folder, 'commit', '--message', message)];
    function packed() {
      const out = join(scratch(), 'out');
      run('dotnet', 'pack', '--output', out);
      return packagesIn(out).Widget.version;
    }

    run('init');
    commit('Set up versioning');
    expect(packed()).toBe('1.0.1-alpha');

    run('prepare-release', 'rc');
    git(folder, 'switch', 'v1.0');
    expect(packed()).toBe('1.0.2-rc');

    run('prepare-release');
    expect(packed()).toBe('1.0.3');
    expect(run('tag')).toBe('v1.0.3');

    writeFiles(folder, { 'Fix.cs': 'class Fix { }\n' });
    commit('Mend a fault');
    expect(packed()).toBe('1.0.4');
    expect(run('tag')).toBe('v1.0.4');
    expect(run('--get', 'previous-tag')).toBe('v1.0.3');

    git(folder, 'switch', 'main');
    expect(packed()).toBe('1.1.2-alpha');
    expect(run('commits', '1.0.3', '--quiet')).toBe(git(folder, 'rev-parse', 'v1.0.3'));
  });
});
