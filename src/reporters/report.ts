import type { Host } from '../host/host';
import type { Resolution } from '../version/resolution';
import type { Reporter } from './reporter';

/** Says in the log what the version is and which scheme gave it, then hands it to each reporter. */
export async function report(resolution: Resolution, reporters: readonly Reporter[], host: Host): Promise<void> {
  const [first] = resolution.explanation.reasons;
  host.log.info(`Version ${resolution.version}${first ? ` (${first.topic}: ${first.text.replace(/\.$/, '')})` : ''}`);
  for (const reporter of reporters) await reporter.report(resolution, host);
}
