// https://git-scm.com/docs/gitrepository-layout
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { NamedRef } from '../../refs';
import type { ObjectFiles } from './object-files';

/** git lists more than this faster than they can be read here. */
const MAX_LOOSE = 50;
const MAX_LINKS = 5;
const ID = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/;
/** Narrower than what git allows. Other names it may skip, as it does `.lock` files, or normalize, as on macOS. */
const PLAIN_NAME = /^refs(?:\/\w+(?:[.+-]+\w+)*(?<!\.lock))+$/;

/** Branches and tags, as files and in `packed-refs`. It throws on anything that it does not understand. */
export class RefFiles {
  private lastPacked?: { readonly stamp: string; readonly text: string };

  constructor(
    private readonly commonDir: string,
    private readonly objects: ObjectFiles,
  ) {}

  /** What a ref leads to. `content` is that of HEAD or of a loose ref. */
  follow(content: string, links = 0): string {
    if (ID.test(content)) return this.peeled(content);
    const name = content.startsWith('ref: ') ? content.slice('ref: '.length) : '';
    if (!PLAIN_NAME.test(name) || links > MAX_LINKS) throw new Error('An unusual ref');
    if (existsSync(join(this.commonDir, name))) return this.follow(this.looseContent(name), links + 1);
    const packed = this.packed(`${name}\n`)[0];
    if (!packed) throw new Error('A ref that leads nowhere');
    return packed.commit;
  }

  /** The refs below a folder such as `refs/tags/`, by name. */
  below(prefix: string): NamedRef[] {
    // git packs a ref before it removes the file, so in this order none is missed.
    const loose = this.looseNames(prefix).map((name) => ({ name, commit: this.follow(this.looseContent(name)) }));
    const packed = this.packed(prefix);
    if (loose.length === 0) return packed;
    const overridden = new Set(loose.map(({ name }) => name));
    return [...packed.filter(({ name }) => !overridden.has(name)), ...loose].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private looseContent(name: string): string {
    return readFileSync(join(this.commonDir, name), 'utf8').trimEnd();
  }

  private looseNames(prefix: string): string[] {
    const names: string[] = [];
    const folders = [prefix];
    for (const folder of folders) {
      const path = join(this.commonDir, folder);
      for (const entry of existsSync(path) ? readdirSync(path, { withFileTypes: true }) : []) {
        const name = folder + entry.name;
        if (entry.isDirectory()) folders.push(`${name}/`);
        else if (!entry.isFile() || !PLAIN_NAME.test(name) || names.push(name) > MAX_LOOSE)
          throw new Error('An unusual ref');
      }
    }
    return names;
  }

  /** The packed refs whose line, from the name on, starts with `prefix`. */
  private packed(prefix: string): NamedRef[] {
    const text = this.packedText();
    if (text === '') return [];
    if (!/^# pack-refs with:.* fully-peeled .*sorted/.test(text) || !text.endsWith('\n'))
      throw new Error('An old packed-refs');
    const refs: NamedRef[] = [];
    // A line that starts with ^ has what the annotated tag before it leads to.
    const line = /([0-9a-f]{40,64}) (refs\/[^\0- ^]+)\n(?:\^([0-9a-f]{40,64})\n)?/y;
    for (let at = text.indexOf(` ${prefix}`); at >= 0; at = text.indexOf(` ${prefix}`, line.lastIndex)) {
      line.lastIndex = text.lastIndexOf('\n', at) + 1;
      const match = line.exec(text);
      if (!match) throw new Error('A damaged packed-refs');
      refs.push({ name: match[2] ?? '', commit: match[3] ?? match[1] ?? '' });
    }
    return refs;
  }

  private packedText(): string {
    const file = join(this.commonDir, 'packed-refs');
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return '';
    const stamp = [stats.ino, stats.size, stats.mtimeMs].join();
    if (this.lastPacked?.stamp !== stamp) this.lastPacked = { stamp, text: readFileSync(file, 'utf8') };
    return this.lastPacked.text;
  }

  private peeled(id: string): string {
    const object = this.objects.read(id);
    if (!object) throw new Error('A ref to an object that is elsewhere');
    return object.type === 'tag'
      ? this.peeled(/^object (\w+)\n/.exec(object.content.toString('latin1'))?.[1] ?? '')
      : id;
  }
}
