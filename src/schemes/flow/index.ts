import { Failure } from '../../errors/failure';
import type { SchemeResult } from '../scheme';

export function flowScheme(): Promise<SchemeResult> {
  throw new Failure("The flow scheme is not available yet. Set 'scheme' to another.");
}
