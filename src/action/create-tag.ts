import { Failure } from '../errors/failure';
import type { Host } from '../host/host';
import type { Resolution } from '../version/resolution';

/** Creates the release's tag on the built commit. */
export function createTag(resolution: Resolution, token: string | undefined, host: Host): Promise<void> {
  throw new Failure(`Cannot create ${resolution.tag} in ${host.cwd}${token ? '' : ' without a token'}.`);
}
