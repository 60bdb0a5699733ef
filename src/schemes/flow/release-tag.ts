import type { Config } from './config/config';
import { prefixedVersion } from './names';
import type { VersionTag } from './tags';
import { highest } from './version';

/** `tag-prefix` is a pattern, and a new tag needs text: the prefix of the highest tag, or else one that the pattern takes. */
export function releaseTagPrefix(tags: readonly VersionTag[], config: Config): string {
  const name = highest(tags)?.name ?? '';
  const version = config.prefixedVersion.match(name)?.groups.get('version');
  if (version) return name.slice(0, -version.length);
  const spelt = (config.root['tag-prefix']?.text ?? '')
    .replace(/\[\\?(.)[^\]]*\]/g, '$1')
    .replace(/\|[^)]*|\(\?[a-z]*[:)]|[()?*+^\\]/g, '');
  return [spelt, 'v'].find((prefix) => prefixedVersion(`${prefix}1.0.0`, config)) ?? '';
}
