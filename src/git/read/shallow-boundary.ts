import { Failure } from '../../errors/failure';

/** The answer needs history that a shallow clone lacks. Whoever can fetch it does so, and asks again. */
export class ShallowBoundary extends Failure {}
