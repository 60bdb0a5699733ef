/** The types that MSBuild converts a parameter to, each with its keyword in C# and in Visual Basic. */
export const TYPES = {
  'System.String': { csharp: 'string', vb: 'String' },
  'System.Boolean': { csharp: 'bool', vb: 'Boolean' },
  'System.Char': { csharp: 'char', vb: 'Char' },
  'System.SByte': { csharp: 'sbyte', vb: 'SByte' },
  'System.Byte': { csharp: 'byte', vb: 'Byte' },
  'System.Int16': { csharp: 'short', vb: 'Short' },
  'System.UInt16': { csharp: 'ushort', vb: 'UShort' },
  'System.Int32': { csharp: 'int', vb: 'Integer' },
  'System.UInt32': { csharp: 'uint', vb: 'UInteger' },
  'System.Int64': { csharp: 'long', vb: 'Long' },
  'System.UInt64': { csharp: 'ulong', vb: 'ULong' },
  'System.Single': { csharp: 'float', vb: 'Single' },
  'System.Double': { csharp: 'double', vb: 'Double' },
  'System.Decimal': { csharp: 'decimal', vb: 'Decimal' },
  'System.DateTime': { csharp: undefined, vb: 'Date' },
  'Microsoft.Build.Framework.ITaskItem': { csharp: undefined, vb: undefined },
} as const;

export type TypeName = keyof typeof TYPES;

const NAMES = Object.keys(TYPES) as TypeName[];

export function shortName(fullName: string): string {
  return fullName.slice(fullName.lastIndexOf('.') + 1);
}

/** How messages spell a type. */
export function usualName(type: TypeName): string {
  return TYPES[type].csharp ?? shortName(type);
}

export const USUAL_NAMES = NAMES.map(usualName);

/** Takes `System.Int32`, `Int32`, `int` or `Integer`, in any letter case. */
export function typeNamed(text: string): TypeName | undefined {
  return NAMES.find((name) =>
    [name, shortName(name), TYPES[name].csharp, TYPES[name].vb].some(
      (spelling) => spelling?.toLowerCase() === text.toLowerCase(),
    ),
  );
}
