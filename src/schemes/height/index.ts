import { Failure } from '../../errors/failure';
import type { SchemeResult } from '../scheme';

export function heightScheme(): Promise<SchemeResult> {
  throw new Failure("The height scheme is not available yet. Set 'scheme' to another.");
}
