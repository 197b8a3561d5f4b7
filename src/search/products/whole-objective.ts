import { variableOf } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import type { Combination, FactId } from '../../problem/fact.js';
import { isContinuous, type Model } from '../../problem/model.js';
import { Rejection } from '../../proof/checker.js';
import { NO_COMBINATION, type Ledger } from '../../prover/ledger.js';
import type { Quadratic } from './quadratic.js';

/** The share of the objective's terms that rounding in a proof may cost. */
const ROUNDING = 1e-10;

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** The objective of a quadratic problem, whose bounds are rounded up where its values are a whole number of steps apart. */
export class WholeObjective {
  private readonly terms: Terms;
  private readonly constant: number;
  /** 0 if the values are not spaced. */
  private readonly step: number;

  constructor(
    { kinds }: Model,
    private readonly problem: Quadratic,
  ) {
    this.terms = problem.objective.filter(({ monomial }) => monomial.length > 0);
    this.constant = problem.objective.find(({ monomial }) => monomial.length === 0)?.re ?? 0;
    const isWhole = this.terms.every(({ monomial }) => !monomial.some((s) => isContinuous(kinds[variableOf(s)])));
    const step = isWhole ? this.terms.reduce((common, { re }) => gcd(common, re), 0) : 0;
    this.step = step > this.rounding ? step : 0;
  }

  /** The bound from which `prove` reaches the goal. */
  enoughFor(goal: number): number {
    const { step, constant } = this;
    return (step > 0 ? constant + step * (Math.ceil((goal - constant) / step) - 1) : goal) + this.rounding;
  }

  /** Turns an identity for the problem's objective into a bound on the model's. */
  prove(ledger: Ledger, combination: Combination, within: readonly FactId[]): void {
    const { epigraph } = this.problem;
    const withEpigraph = ({ facts, values }: Combination['weights']): Combination['weights'] =>
      epigraph ? { facts: [...facts, epigraph.fact.id], values: [...values, epigraph.weight] } : { facts, values };
    try {
      if (this.step === 0) {
        ledger.identity('objective', { ...combination, weights: withEpigraph(combination.weights) }, within);
        return;
      }
      const proved = ledger.identity(this.terms, combination, within);
      if (proved === undefined || proved.bound === Infinity) return;
      const target = this.terms.map(({ monomial, re }) => ({ monomial, re: re / this.step, im: 0 }));
      const bound = Math.ceil((proved.bound - this.rounding / 2) / this.step);
      const id = ledger.accept({
        rule: 'rounding',
        id: ledger.newId(),
        fact: proved.id,
        weight: 1 / this.step,
        target,
        bound,
      });
      const weights = withEpigraph({ facts: [id], values: [this.step] });
      ledger.identity('objective', { ...NO_COMBINATION, weights }, within);
    } catch (error) {
      // A solve that broke down may leave numbers that are not finite.
      if (!(error instanceof Rejection)) throw error;
    }
  }

  private get rounding(): number {
    return ROUNDING * this.terms.reduce((sum, { re }) => sum + Math.abs(re), 0);
  }
}
