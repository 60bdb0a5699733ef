import { Failure, quote } from '../../errors/failure';
import type { Repository } from '../../git/read/repository';
import { compilePattern } from '../../patterns/dotnet-regex';
import type { SchemeContext } from '../scheme';
import type { VersionConfig } from './version-json';

export interface Publicity {
  readonly isPublic: boolean;
  /** Completes "because …". */
  readonly why: string;
  /** A ref, or the commit's id where there is none. */
  readonly buildingRef: string;
  /** The tags on HEAD. */
  readonly tags: readonly string[];
}

function setting(value: string | undefined): boolean | undefined {
  return /^(true|false)$/i.test(value ?? '') ? value?.toLowerCase() === 'true' : undefined;
}

/** `needed` when the version rests on them. Else they are only shown, and the clone's own will do. */
async function tagsOn(commit: string, repository: Repository, needed: boolean): Promise<string[]> {
  if (needed) await repository.coverage.checkWhole(false);
  const tags = await repository.coverage.tags().catch((error: unknown) => {
    if (needed || !(error instanceof Failure)) throw error;
    return repository.localTags();
  });
  const names = tags.filter((tag) => tag.commit === commit).map(({ name }) => name);
  if (needed) await repository.coverage.keepTags(names);
  return names;
}

/** Whether the ref being built, or a tag on HEAD, matches `publicReleaseRefSpec`. */
export async function publicityOf(
  context: SchemeContext,
  config: VersionConfig | undefined,
  commit: string,
  head: string,
): Promise<Publicity> {
  const { build, options, property } = context;
  const repository = await context.repository();
  const specs = config?.settings.PublicReleaseRefSpec ?? [];
  const patterns = specs.map((spec) => ({
    spec,
    pattern: compilePattern(spec, { setting: 'publicReleaseRefSpec', place: config?.places.PublicReleaseRefSpec }),
  }));
  const matching = (ref: string): string | undefined => patterns.find(({ pattern }) => pattern.test(ref))?.spec;

  const ignored = build.service?.id === 'github' && options.ref === undefined && setting(property('IGNORE_GITHUB_REF'));
  const ref = ignored ? undefined : build.ref;
  const pullRequest = build.ref?.kind === 'pull-request';
  const given = ref?.kind === 'tag' ? `refs/tags/${ref.name}` : ref?.text;
  const distrusted =
    !pullRequest && given !== undefined && matching(given) !== undefined && !(await context.trustsRef(commit));
  // HEAD can be on the default branch in a pull request's run, and must not make that public.
  const ownRef = pullRequest || (distrusted && commit !== head) ? undefined : await repository.headRef();
  const buildingRef = (pullRequest || distrusted ? undefined : given) ?? ownRef ?? head;

  const forced = options['public-release'] ?? setting(property('PublicRelease'));
  const byTags =
    forced === undefined &&
    !pullRequest &&
    !matching(buildingRef) &&
    specs.some((spec) => spec.startsWith('^refs/tags/'));
  const tags = byTags || context.detailed ? await tagsOn(head, repository, byTags) : [];
  const answer = (isPublic: boolean, why: string): Publicity => ({ isPublic, why, buildingRef, tags });

  if (forced !== undefined)
    return answer(
      forced,
      `${options['public-release'] === undefined ? 'PublicRelease' : "'public-release'"} is ${forced}`,
    );
  for (const candidate of [buildingRef, ...(byTags ? tags : [])]) {
    const spec = matching(candidate);
    if (spec !== undefined) return answer(true, `${candidate} matches ${quote(spec)} in 'publicReleaseRefSpec'`);
  }
  if (pullRequest) return answer(false, 'this is a pull request');
  return answer(
    false,
    specs.length > 0 ? `${buildingRef} matches nothing in 'publicReleaseRefSpec'` : "'publicReleaseRefSpec' is not set",
  );
}
