import { Failure, type Place, quote } from '../errors/failure';
import { shortHash } from './short-hash';

/** The compiler refuses more in any part of an assembly version (CS7034). */
export const MAX_ASSEMBLY_PART = 65534;

/** nuget.org refuses a longer version. */
export const MAX_PACKAGE_VERSION = 64;
const MAX_DOCKER_TAG = 128;

export function checkAssemblyVersion(version: string, place?: Place): void {
  const part = version.split('.').find((number) => Number(number) > MAX_ASSEMBLY_PART);
  if (part === undefined) return;
  const limit = `.NET allows at most ${MAX_ASSEMBLY_PART} in each part`;
  throw new Failure(`The assembly version ${quote(version)} holds ${part}, and ${limit}. Use a smaller number.`, place);
}

/** An image tag holds no `+`, and at most 128 characters. */
export function dockerTag(version: string): string {
  const tag = version.replaceAll('+', '-');
  return tag.length <= MAX_DOCKER_TAG ? tag : `${tag.slice(0, MAX_DOCKER_TAG - 9)}-${shortHash(tag)}`;
}
