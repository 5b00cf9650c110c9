import { Budget } from '../../dist/check/budget.js';

/** Makes each step of a proof count fifty times until the test ends, so that the prover's budget runs out quickly. */
export function shrinkBudget(t) {
  const { step } = Budget.prototype;
  Budget.prototype.step = function (queued) {
    for (let count = 0; count < 50; count++) step.call(this, queued);
  };
  t.after(() => (Budget.prototype.step = step));
}
