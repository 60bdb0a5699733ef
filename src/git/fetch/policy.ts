import type { Log } from '../../host/host';

/** What may be fetched, and how. */
export interface FetchPolicy {
  /** `objects` fills a partial clone, as any git command would, and fetches no history. */
  readonly allows: 'all' | 'objects' | 'nothing';
  readonly inCi: boolean;
  readonly timeoutSeconds: number;
  /** A token for when the checkout's credentials fail, and the only host that it may go to. */
  readonly login?: { readonly url: string; readonly user: string; readonly token: string };
  /** How the user gets a full clone here. */
  readonly fullClone: string;
  readonly log: Log;
  /** Warns that the version may be wrong. Under `strict` it throws. */
  readonly doubt: (text: string) => void;
}
