import { join } from 'node:path';
import { Failure, quote } from '../../errors/failure';
import { entriesOf, pathFrom } from '../../files/lookup';
import type { Target } from '../../schemes/target';
import { prefixOption } from '../../version/version-tag';
import type { Project } from '../project';
import { type PipelineJob, word } from './pipelines';

/** Three services, their shells and YAML each have their own escapes, so a value that would need one is refused. */
function plain(value: string): string {
  if (/^[\p{L}\p{M}\p{N}_./+ -]+$/u.test(value)) return value;
  throw new Failure(
    `${quote(value)} holds a character that a pipeline would interpret. Give --service none, and write the pipeline by hand.`,
  );
}

/** dotnet takes one project or solution a command, and searches no folder below. */
async function thingsToBuild(target: Target): Promise<string[]> {
  if (target.path !== target.folder) return [target.path];
  const solution = entriesOf(target.folder).find(({ name }) => /\.slnx?$/i.test(name));
  const files = solution ? [join(target.folder, solution.name)] : await target.projectFiles();
  return files.length > 0 ? files : [target.folder];
}

/** `tagPrefix` is one that the tags have, and that the scheme would not look for. */
export async function jobFor({ target, options }: Project, tagPrefix: string | undefined): Promise<PipelineJob> {
  const fromRoot = (path: string): string =>
    plain(pathFrom(target.top ?? target.folder, path) || '.').replace(/^-/, './-');
  const prefix = options['tag-prefix'] ?? tagPrefix;
  const given = {
    path: fromRoot(target.path) === '.' ? undefined : fromRoot(target.path),
    scheme: options.scheme === 'auto' ? undefined : options.scheme,
    'tag-prefix': prefix === undefined ? undefined : plain(prefixOption(prefix)),
  };
  const files = (await thingsToBuild(target)).map((file) => word(fromRoot(file)));
  return {
    options: Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, value] as const])),
    commands: [...files.map((file) => `test ${file}`), ...files.map((file) => `pack ${file} --output artifacts`)],
  };
}
