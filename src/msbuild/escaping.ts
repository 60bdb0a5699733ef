export function escapedCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Keeps a value literal in an MSBuild file or a `-p:` argument, where these characters split, vanish or expand. */
export function escapeMsbuild(value: string): string {
  return value.replace(/[%,;"'$@*?\r\n\t ]/g, escapedCharacter);
}

export function unescapeMsbuild(value: string): string {
  return value.replace(/%([0-9a-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function propertyArguments(properties: Readonly<Record<string, string>>): string[] {
  return Object.entries(properties).map(([name, value]) => `-p:${name}=${escapeMsbuild(value)}`);
}
