import { quote } from '../../../errors/failure';
import { TemplateFault } from '../formats/fault';
import type { Environment, Placeholders } from '../formats/template';

/** Version 5 knows one fallback and no format. Anything else in braces, such as `{Patch:00}`, is plain text to it. */
const PLACEHOLDER = /\{(env:)?(\w+)(?:\s+(?:\?\?)?\s+(?:(\w+)|"(.*)"))?\}/g;

/** Fills each `{Name}` and `{env:NAME ?? fallback}`. A name may be in any letter case. */
export function fillTemplate(template: string, values: Placeholders, environment: Environment): string {
  const byName = new Map([...values].map(([name, value]) => [name.toLowerCase(), value]));
  return template.replace(PLACEHOLDER, (_, env: string | undefined, name: string, word?: string, quoted?: string) => {
    const fallback = word ?? quoted;
    const value = env ? (environment(name) ?? fallback) : byName.get(name.toLowerCase());
    if (value !== undefined) return value ?? fallback ?? '';
    throw new TemplateFault(
      env ? `the environment variable ${quote(name)} is not set` : `there is no variable ${quote(name)}`,
    );
  });
}
