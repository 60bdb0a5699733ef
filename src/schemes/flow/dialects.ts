import type { Dialect, Major } from './dialect';

/** A run loads only the dialect that it uses. */
export const DIALECTS: Readonly<Record<Major, () => Promise<Dialect>>> = {
  5: async () => (await import('./version5')).version5,
  6: async () => (await import('./version6')).version6,
  7: async () => (await import('./version7')).version7,
};
