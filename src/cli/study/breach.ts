/** Whether a plan meets some rules. */
import { ConstraintError, type Partition, type Rules, exactRecom, runChain } from 'spectral-recom';

/** The first hard rule that the plan breaks, in the library's words, or undefined if exact ReCom could start from it. */
export function breachOf(plan: Partition, rules: Rules): string | undefined {
  try {
    runChain({ initial: plan, proposal: exactRecom(rules), steps: 0 });
  } catch (error) {
    if (!(error instanceof ConstraintError)) throw error;
    return error.message.replace(/^\w+: /, '');
  }
  // Frozen parts need not be connected, and the chain has checked the others.
  return rules.frozen || plan.isContiguous() ? undefined : 'Some parts are not connected.';
}
