import { quote } from '../errors/failure';
import { Problem } from './problem';

/** The class is part of a file's name. */
const MAX_LENGTH = 200;

/** What both languages take. The compilers read no character above U+FFFF in a name. */
const IDENTIFIER = /^(?!_$)(?!.*[\u{10000}-\u{10ffff}])[\p{L}_][\p{L}\p{Nd}\p{Mn}\p{Mc}_]*$/u;

const INHERITED =
  /^(BuildEngine\d*|HostObject|Log|TaskResources|HelpKeywordPrefix|Execute|Equals|ReferenceEquals|GetHashCode|GetType|ToString|MemberwiseClone|Finalize)$/i;
const READ_BY_MSBUILD = /^(Condition|ContinueOnError|MSBuildRuntime|MSBuildArchitecture|xmlns)$/i;

function checked(text: string, parts: readonly string[]): string {
  if (text.length > MAX_LENGTH) throw new Problem(`it has more than ${MAX_LENGTH} characters. Shorten it.`);
  if (parts.every((part) => IDENTIFIER.test(part))) return text;
  throw new Problem(`${quote(text)} is no valid name. Use letters, digits and _, and begin with a letter.`);
}

export const className = (text: string): string => checked(text.trim(), [text.trim()]);
export const namespaceName = (text: string): string => checked(text.trim(), text.trim().split('.'));

/** MSBuild and Visual Basic ignore letter case, so names must differ by more. `earlier` are the task's other properties. */
export function propertyName(text: string, ownClass: string, earlier: ReadonlyMap<string, number>): string {
  const name = className(text);
  const key = name.toLowerCase();
  const refuse = (why: string): never => {
    throw new Problem(`${quote(name)} ${why}. Choose another name.`);
  };
  if (INHERITED.test(name)) refuse('is a member of every task');
  if (READ_BY_MSBUILD.test(name)) refuse("is an attribute of MSBuild's own, which no task is given");
  if (name === ownClass) refuse('is the name of its class');
  // The compilers call a property's methods get_Name and set_Name, and Visual Basic calls its field _Name.
  const rivals = [key, `get_${key}`, `set_${key}`, `_${key}`, key.replace(/^([gs]et)?_/, '')];
  const line = rivals.map((rival) => earlier.get(rival)).find(Boolean);
  return line === undefined ? name : refuse(`duplicates the property on line ${line}`);
}
