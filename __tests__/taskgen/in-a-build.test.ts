import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { dotnet, packedPackage, project, succeeded } from '../support/dotnet';
import { projectRoot, scratch, writeFiles } from '../support/scratch';
import { describeWithDotnet } from '../support/tools';

const QUIET = ['-tl:off', '--disable-build-servers'];

describeWithDotnet('task classes in a build', () => {
  test('the example uses a generated task on the resolved version', () => {
    const copy = scratch();
    for (const part of ['examples/CheckedRelease', 'msbuild', 'dist/cli'])
      cpSync(join(projectRoot, part), join(copy, part), {
        recursive: true,
        filter: (path) => !/[\\/](bin|obj)$/.test(path),
      });
    const library = join(copy, 'examples', 'CheckedRelease', 'Library');
    expect(succeeded(dotnet(library, ['build', ...QUIET])).stdout).toContain(
      "2.1.0-local goes to the feed 'previews'.",
    );

    const feed = (...properties) => dotnet(library, ['msbuild', '-t:ShowFeed', '-tl:off', ...properties]).stdout;
    expect(feed('-p:Channel=stable', '-p:Branch=refs/tags/release/2.1.0')).toContain(
      "2.1.0 goes to the feed 'releases'.",
    );
    expect(feed('-p:Channel=Stable')).toContain('2.1.0-local is a prerelease');
    expect(feed('-p:Channel=Nightly')).toContain('Channel must be one of Preview, Stable.');
  });

  test("the package's item generates classes, follows edits, and keeps a path from the shell", () => {
    const packed = packedPackage();
    const tasks = (...names) =>
      `<Tasks>${names.map((name) => `<Task Namespace="Acme" Class="${name}" />`).join('')}</Tasks>`;
    const awkward = 'a `echo x` $HOME & é';
    const items = `${packed.reference}
      <Reference Include="$(MSBuildToolsPath)/Microsoft.Build.Framework.dll;$(MSBuildToolsPath)/Microsoft.Build.Utilities.Core.dll" Private="false" />
      <VersioningTasks Include="*/Tasks.xml" />
      <VersioningTasks Include="Own.xml" Generator="own generator.mjs" />`;
    const folder = scratch({
      ...packed.files,
      'Tasks.vbproj': project({ VersionPrefix: '1.0.0' }, items),
      [`${awkward}/Tasks.xml`]: tasks('First', 'Gone'),
      'other/Tasks.xml': tasks('Second'),
      'Own.xml': tasks('Third'),
      'own generator.mjs':
        "export default { extension: '.vb', generate: (task) => `Class ${task.className}\\nEnd Class\\n` };",
      'Uses.vb': 'Class Uses\n  Dim a As Global.Acme.First, b As Global.Acme.Second, c As Third\nEnd Class\n',
    });
    const generated = () =>
      readdirSync(join(folder, 'obj/Debug/net10.0/VersioningTasks'), { recursive: true })
        .flatMap((path) => /\w+(\.g)?\.vb$/.exec(String(path))?.[0] ?? [])
        .sort();
    const run = (target) => dotnet(folder, ['msbuild', `-t:${target}`, '-tl:off', '-v:n']);

    succeeded(dotnet(folder, ['build', ...QUIET]));
    expect(generated()).toEqual(['First.g.vb', 'Gone.g.vb', 'Second.g.vb', 'Third.vb']);

    writeFiles(folder, { [`${awkward}/Tasks.xml`]: tasks('First') });
    expect(
      succeeded(run('VersioningGenerateTasks')).stdout.match(/Skipping target "_VersioningWriteTasks"/g),
    ).toHaveLength(2);
    expect(generated()).toEqual(['First.g.vb', 'Second.g.vb', 'Third.vb']);

    writeFiles(folder, { 'other/Tasks.xml': tasks('2nd') });
    expect(run('VersioningGenerateTasks')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/error VERSIONING010: .*other.Tasks.xml:1: Task '2nd': In Class/),
    });

    succeeded(run('Clean'));
    expect(generated()).toEqual([]);
  });
});
