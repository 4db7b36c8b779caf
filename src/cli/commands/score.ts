/** `spectral-recom score`: the scores of one plan, and whether it meets the rules. */
import { EXIT, UsageError } from '../errors.js';
import type { Request } from '../flags/request.js';
import { scorePlan, showScores } from '../plan-scores.js';
import { breachOf } from '../study/breach.js';
import { describeRules } from '../study/rules.js';
import { describeMap, loadSubject, planUnderReview } from '../study/subject.js';

/** Gives the exit code. A plan is held to rules only if some are given. */
export async function score({ study, planFolder }: Request, asJson: boolean): Promise<number> {
  if (!study.assignment)
    throw new UsageError('Give the plan to score: --assignment NAME, for an attribute or a CSV file.');
  const subject = await loadSubject(study, planFolder);
  const plan = planUnderReview(subject);
  const scored = scorePlan(plan, study);
  const breach = study.rules && breachOf(plan, subject.rules);
  if (asJson) {
    console.log(
      JSON.stringify(
        { ...scored, ...(study.rules && { meetsRules: !breach, breach }), notes: subject.notes },
        null,
        2,
      ),
    );
  } else {
    console.log(`${describeMap(subject)}\n\n${showScores(scored)}`);
    const rules = describeRules(study.rules);
    if (study.rules)
      console.log(breach ? `\nThe plan does not meet ${rules}: ${breach}` : `\nThe plan meets ${rules}.`);
  }
  return breach ? EXIT.rulesUnmet : EXIT.done;
}
