import { ConstraintError } from '../errors.js';
import type { Partition } from '../partition/partition.js';

/** The {@link ConstraintError} of a search that found no plan that meets every rule. */
export class UnmetRulesError extends ConstraintError {
  /** The plan that came nearest. */
  declare readonly best: Partition;

  /** @internal */
  constructor(message: string, best: Partition) {
    super(message);
    // Not enumerable, so that printing the error does not print a plan.
    Object.defineProperty(this, 'best', { value: best });
  }
}
