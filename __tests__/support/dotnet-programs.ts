import { join } from 'node:path';
import { dotnet, project, succeeded } from './dotnet';

/** Each prints the version attributes of its assembly, and every member of the generated classes, by reflection. */
const SOURCES = {
  cs: `using System; using System.Linq; using System.Reflection;
var assembly = Assembly.GetExecutingAssembly();
Console.WriteLine("assembly=" + assembly.GetName().Version);
Console.WriteLine("file=" + assembly.GetCustomAttribute<AssemblyFileVersionAttribute>()?.Version);
Console.WriteLine("informational=" + assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion);
foreach (var built in args.Select(Assembly.LoadFrom).Prepend(assembly))
foreach (var type in built.GetTypes().Where(type => type.Name is "ThisAssembly" or "GitVersionInformation"))
foreach (var member in type.GetMembers(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
{
    var (kind, value) = member switch
    {
        FieldInfo field => ((field.IsLiteral ? "const " : "field ") + (field.IsPublic ? "public" : "internal"), field.GetValue(null)),
        PropertyInfo property => ("property " + (property.GetMethod.IsPublic ? "public" : "internal"), property.GetValue(null)),
        _ => (null, null),
    };
    if (kind == null) continue;
    var text = value is DateTime date ? date.ToString("o") : Uri.EscapeDataString(value.ToString());
    Console.WriteLine($"{built.GetName().Name}:{type.FullName}.{member.Name}={kind} {value.GetType().Name} {text}");
}
`,
  fs: (name) => `module Library\nlet version: string = ${name}\n`,
  vb: (name) => `Public Module Library\n    Public ReadOnly Version As String = ${name}\nEnd Module\n`,
};

/** A C# program, and an F# and a VB library that use `member`. `customise` gives a language's properties and items. */
export function threeLanguages(member, customise) {
  const of = (language, properties = {}, items = '') => {
    const [own, ownItems] = customise(language);
    return project({ TreatWarningsAsErrors: true, ...properties, ...own }, items + ownItems);
  };
  return {
    'All.slnx':
      '<Solution><Project Path="Cs/Cs.csproj" /><Project Path="Fs/Fs.fsproj" /><Project Path="Vb/Vb.vbproj" /></Solution>',
    'Cs/Cs.csproj': of('cs', { OutputType: 'Exe' }),
    'Cs/Program.cs': `${SOURCES.cs}_ = ${member.cs};\n`,
    'Fs/Fs.fsproj': of(
      'fs',
      { SatelliteResourceLanguages: 'en', CopyLocalLockFileAssemblies: true },
      '<Compile Include="Library.fs" />',
    ),
    'Fs/Library.fs': SOURCES.fs(member.fs),
    'Vb/Vb.vbproj': of('vb'),
    'Vb/Library.vb': SOURCES.vb(member.vb),
  };
}

export const PROGRAM = SOURCES.cs;

export const outputOf = (folder, name) => join(folder, name, 'bin', 'Release', 'net10.0', `${name}.dll`);

/** Runs a built `PROGRAM`, which also looks into `libraries`. */
export function printedBy(program, ...libraries) {
  const { stdout } = succeeded(dotnet('.', [program, ...libraries]));
  const pairs = stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => /^(.*?)=(.*)$/.exec(line).slice(1));
  return Object.fromEntries(pairs.map(([name, value]) => [name, decodeURIComponent(value)]));
}
