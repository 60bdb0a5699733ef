import type { Launch } from '../dotnet/command/process';
import type { Host } from '../host/host';
import type { Resolution } from '../version/resolution';

/** What a CI service's runner offers a step. The Action and the Azure task each have one. */
export interface Runner {
  readonly host: Host;
  /** The reporter that would repeat the step's own outputs, and is therefore left out. */
  readonly ownReporter?: string;
  /** A folder that lasts for the job, and that the runner empties afterwards. */
  readonly tempFolder: string;
  /** The text of an input; empty when it is not given. */
  input(name: string): string;
  setOutput(name: string, value: string): void;
  /** Sets an environment variable for the later steps of the job. */
  exportVariable(name: string, value: string): void;
  /** Absent where the runner has no summary. `workspace` is what the paths in it are relative to. */
  readonly summary?: { readonly workspace: string; write(html: string): Promise<void> };
  error(text: string): void;
  readonly launch: Launch;
  createTag(resolution: Resolution, token: string | undefined): Promise<void>;
}
