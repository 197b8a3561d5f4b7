import { BarrierMethod } from './barrier-method.js';
import { Iterate, worstError } from './iterate.js';
import { StandardForm, type Auxiliary } from './standard-form.js';

/** The price of a unit of violation. */
const PENALTY = 1000;
/** The share of the infeasibility that may remain when the main method takes over again. */
const REMAINING_INFEASIBILITY = 0.9;
const LEAST_MU = 1e-9;
const LARGEST_MU = 0.1;
const MU_SHARE = 0.1;
const SOLVED = 1e-6;
const LARGEST_MULTIPLIER = 1000;

/**
 * Feasibility restoration (Waechter and Biegler, 2006, section 3.3). Where the line search is stuck, it minimises
 * the sum of p + n with h(w) - p + n = 0 and p, n >= 0, staying near x, until the filter accepts the point.
 */
export class Restoration {
  readonly method: BarrierMethod;
  private readonly goal: number;
  private readonly mark: number;

  constructor(private readonly main: BarrierMethod) {
    const { merit, iterate } = main;
    const { memory } = iterate;
    this.mark = memory.arena.mark;
    main.filter.remember(merit);
    this.goal = REMAINING_INFEASIBILITY * merit.infeasibility;
    const mu = Math.max(main.mu, memory.maxNorm(iterate.residuals));
    this.method = new BarrierMethod(
      elasticIterate(iterate, elasticForm(iterate, main.mu), mu),
      mu,
      merit.infeasibility,
    );
  }

  /** `failed`: the point is as feasible as any near it, or no step is acceptable. */
  step(): 'taken' | 'restored' | 'failed' {
    const { method, main } = this;
    const { memory } = main.iterate;
    method.updateBarrier(LEAST_MU);
    const outcome = method.step();
    if (outcome === 'stuck') return 'failed';
    const merit = memory.briefly(() => main.meritAt(memory.copyOf(this.point)));
    if (merit.infeasibility <= this.goal && main.filter.allows(merit)) return 'restored';
    if (method.mu > LEAST_MU) {
      if (outcome === 'tiny') method.lowerBarrier(LEAST_MU);
      return 'taken';
    }
    return outcome === 'tiny' || worstError(method.iterate.errors(method.mu)) <= SOLVED ? 'failed' : 'taken';
  }

  /** Moves the main method to the present point, and ends the restoration. */
  handBack(): void {
    const { iterate } = this.main;
    const { memory, kernels } = iterate;
    iterate.w.set(this.point);
    memory.arena.release(this.mark);
    iterate.linearize();
    kernels.resetSlacks(iterate.form.record, iterate.w, iterate.residuals);
    // Far from feasibility, a small mu would jam the iterates against their bounds.
    const mu = Math.max(this.main.mu, Math.min(LARGEST_MU, MU_SHARE * memory.maxNorm(iterate.residuals)));
    if (mu > this.main.mu) this.main.filter.clear();
    this.main.mu = mu;
    kernels.keepInterior(iterate.bounds, iterate.w);
    iterate.centreMultipliers(mu, LARGEST_MULTIPLIER);
    iterate.y.fill(0);
    iterate.linearize();
  }

  private get point(): Float64Array {
    return this.method.iterate.w.subarray(0, this.main.iterate.w.length);
  }
}

function elasticForm({ form, x }: Iterate, mu: number): StandardForm {
  const scales = form.scales.with(form.rowCount, 0);
  const elastics = (sign: 1 | -1): Auxiliary[] =>
    Array.from({ length: form.rowCount }, (_, row) => ({ row, sign, cost: PENALTY, lower: 0, upper: Infinity }));
  const weights = x.map((value) => Math.sqrt(mu) / Math.max(1, value * value));
  const auxiliaries = [...form.auxiliaries, ...elastics(-1), ...elastics(1)];
  return new StandardForm(form.program, scales, auxiliaries, { weights, centres: x.slice() });
}

/** Starts p and n where they minimise the barrier function for the given w: equation 33 of the paper. */
function elasticIterate({ w, residuals }: Iterate, form: StandardForm, mu: number): Iterate {
  const iterate = new Iterate(form);
  iterate.w.set(w);
  residuals.forEach((residual, row) => {
    const [a, b] = [mu / PENALTY, Math.abs(residual)];
    const smaller = (a + (a * a) / (Math.hypot(a, b) + b)) / 2;
    iterate.w[w.length + row] = smaller + Math.max(0, residual);
    iterate.w[w.length + residuals.length + row] = smaller + Math.max(0, -residual);
  });
  iterate.kernels.keepInterior(iterate.bounds, iterate.w);
  iterate.centreMultipliers(mu, 2 * PENALTY);
  iterate.linearize();
  return iterate;
}
