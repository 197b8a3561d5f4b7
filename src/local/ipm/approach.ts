import { gradientScales, type NonlinearProgram } from './standard-form.js';

const MAX_STEPS = 25;
/** A scaled violation that the barrier method takes in its stride. */
const CLOSE_ENOUGH = 0.1;
/** A step is slow if it leaves more than this share of the sum of squares. */
const SLOW_PROGRESS = 0.8;
const MAX_SLOW_STEPS = 3;
/** The damping falls if a step gains this share of what it promised, and rises if not. */
const TRUSTED_GAIN = 0.25;
/** The weight of the squared step beside the squared violations (Levenberg and Marquardt). */
const DAMPING = { first: 10, growth: 10, decay: 0.2 };
/** How far a variable without bounds may move at the cost of one that crosses its box. */
const FREE_RANGE = 0.3;
/** The diagonal of a constraint that is met, which takes it out of the least-squares problem. */
const IGNORED = 1e20;
const BOUNDARY_SHARE = 0.7;

/**
 * Gauss-Newton steps on the squared violations, inside the bounds on x. Far from feasibility, the linearised
 * constraints contradict the bounds and a barrier method crawls; these steps bring it a start where they do not.
 */
export class Approach {
  steps = 0;
  private readonly scales: Float64Array;
  private violations: Float64Array;
  private slowSteps = 0;
  private damping = DAMPING.first;

  /** `x` is moved in place. It must be inside its bounds, and stays there. */
  constructor(
    private readonly program: NonlinearProgram,
    private readonly x: Float64Array,
  ) {
    this.scales = gradientScales(program, x);
    this.violations = this.violationsAt(x);
  }

  /** Returns whether another step is worth taking. */
  step(): boolean {
    const { x, violations } = this;
    if (!violations.some((violation) => Math.abs(violation) > CLOSE_ENOUGH) || this.steps === MAX_STEPS) return false;
    this.steps++;
    const solution = this.program.memory.briefly(() => this.solveLeastSquares());
    const trial = x.map((value, i) => this.withinReach(i, value + solution[i]));
    const remaining = this.violationsAt(trial);
    const [before, promised, after] = [violations, solution.subarray(x.length), remaining].map(sumOfSquares);
    const isTrusted = before - after >= TRUSTED_GAIN * (before - promised);
    this.damping *= isTrusted ? DAMPING.decay : DAMPING.growth;
    if (after < before) {
      x.set(trial);
      this.violations = remaining;
    }
    if (isTrusted && after > SLOW_PROGRESS * before) this.slowSteps++;
    return this.slowSteps < MAX_SLOW_STEPS;
  }

  /** The step in x, followed by the violations that it leaves to first order. */
  private solveLeastSquares(): Float64Array {
    const { program, x, violations } = this;
    const { memory, functions, kkt, rowLower, rowUpper } = program;
    const jacobian = memory.zeros(functions.jacobianCount);
    memory.kernels.evaluateFunctions(memory.copyOf(x), memory.zeros(functions.count));
    memory.kernels.differentiateFunctions(memory.copyOf(this.scales), jacobian);

    const [diagonal, rhs, solution] = [0, 1, 2].map(() => memory.zeros(x.length + violations.length));
    x.forEach((value, i) => {
      const room = Math.min(
        value - program.lower[i],
        program.upper[i] - value,
        FREE_RANGE * Math.max(1, Math.abs(value)),
      );
      diagonal[i] = this.damping / (room * room);
    });
    violations.forEach((violation, row) => {
      diagonal[x.length + row] = violation !== 0 || rowLower[row] === rowUpper[row] ? -1 : -IGNORED;
      rhs[x.length + row] = -violation;
    });
    kkt.factor(memory.zeros(functions.hessianCount), jacobian, diagonal);
    kkt.solve(rhs, solution);
    return solution.slice();
  }

  private withinReach(i: number, target: number): number {
    const { x, program } = this;
    const least = BOUNDARY_SHARE * (program.lower[i] - x[i]);
    const most = BOUNDARY_SHARE * (program.upper[i] - x[i]);
    return x[i] + Math.max(least, Math.min(most, target - x[i]));
  }

  private violationsAt(x: Float64Array): Float64Array {
    const { memory, functions, rowLower, rowUpper } = this.program;
    return memory.briefly(() => {
      const values = memory.zeros(functions.count);
      memory.kernels.evaluateFunctions(memory.copyOf(x), values);
      return rowLower.map(
        (lower, row) => this.scales[row] * (values[row] - Math.max(lower, Math.min(rowUpper[row], values[row]))),
      );
    });
  }
}

const sumOfSquares = (vector: Float64Array): number => vector.reduce((sum, entry) => sum + entry * entry, 0);
