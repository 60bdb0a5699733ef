import { Failure } from '../../errors/failure';
import type { SchemeResult } from '../scheme';

export function tagsScheme(): Promise<SchemeResult> {
  throw new Failure("The tags scheme is not available yet. Set 'scheme' to another.");
}
