import type { Address } from '../../linalg/arena.js';
import type { Functions } from '../program/functions.js';
import type { KktSystem } from './kkt.js';
import type { Memory } from './memory.js';

/** Minimise the last function, with x and the other functions between their bounds. */
export interface NonlinearProgram {
  readonly memory: Memory;
  readonly functions: Functions;
  readonly kkt: KktSystem;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** What one unit of violation of each constraint is worth to the user. */
  readonly rowUnits: Float64Array;
  /** Of each function. */
  readonly largestCoefficients: Float64Array;
}

/** The sum of weight / 2 * (x - centre)^2 over the entries of x. */
export interface Quadratic {
  readonly weights: Float64Array;
  readonly centres: Float64Array;
}

/** A variable that occurs in one constraint alone, as `sign` times itself, and linearly in the objective. */
export interface Auxiliary {
  readonly row: number;
  readonly sign: 1 | -1;
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
}

const LARGEST_GRADIENT = 100;
/** A gradient beyond this multiple of the coefficients tells of a far start, not of the objective. */
const FAR_START = 100;
const SCALE_LIMIT = 1e12;

/**
 * A scale for each function, from its gradient at x and its coefficients. The objective is brought to size 1. A steep
 * constraint is brought down to a gradient of 100, as in Ipopt, and a small one up to size 1.
 */
export function gradientScales(program: NonlinearProgram, x: Float64Array): Float64Array {
  const { memory, functions, largestCoefficients } = program;
  const gradients = memory.briefly(() => {
    const [jacobian, values] = [memory.zeros(functions.jacobianCount), memory.zeros(functions.count)];
    memory.kernels.evaluateFunctions(memory.copyOf(x), values);
    memory.kernels.differentiateFunctions(values.fill(1), jacobian);
    memory.kernels.largestSlopes(jacobian, values);
    return values.slice();
  });
  return largestCoefficients.map((coefficient, i) => {
    const size = Math.max(gradients[i], coefficient);
    const divisor =
      i === functions.count - 1
        ? Math.min(size, FAR_START * coefficient)
        : Math.max(size / LARGEST_GRADIENT, Math.min(1, size));
    return divisor > 0 ? 1 / Math.min(SCALE_LIMIT, Math.max(1 / SCALE_LIMIT, divisor)) : 1;
  });
}

/** One for each inequality: c(x) - s = 0, with the bounds on s. */
export function slacksOf({ rowLower, rowUpper }: NonlinearProgram, scales: Float64Array): Auxiliary[] {
  const slacks: Auxiliary[] = [];
  rowLower.forEach((lower, row) => {
    if (lower === rowUpper[row]) return;
    slacks.push({ row, sign: -1, cost: 0, lower: lower * scales[row], upper: rowUpper[row] * scales[row] });
  });
  return slacks;
}

/**
 * A scaled program as the barrier method takes it: minimise f(w) with h(w) = 0 and bounds on w, where w is x followed
 * by the auxiliary variables. The restoration problem has this form too, so it shares the method and the matrix.
 */
export class StandardForm {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly size: number;
  /** The bounds on w. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The functions, unscaled, at the point last evaluated. */
  readonly values: Float64Array;
  /** The `Form` of assembly/form.ts. */
  readonly record: Address;

  /** The slacks come first among the auxiliaries, and alone have no cost. `quadratic` is added to the scaled objective. */
  constructor(
    readonly program: NonlinearProgram,
    readonly scales: Float64Array,
    readonly auxiliaries: readonly Auxiliary[],
    quadratic: Quadratic,
  ) {
    const { memory, functions, rowLower, rowUpper, rowUnits } = program;
    this.variableCount = functions.variableCount;
    this.rowCount = rowLower.length;
    this.size = this.variableCount + auxiliaries.length;
    [this.lower, this.upper] = [memory.zeros(this.size), memory.zeros(this.size)];
    this.lower.set(program.lower);
    this.upper.set(program.upper);
    this.values = memory.zeros(functions.count);
    const rows = new Int32Array(auxiliaries.length);
    const [signs, costs] = [memory.zeros(rows.length), memory.zeros(rows.length)];
    auxiliaries.forEach(({ row, sign, cost, lower, upper }, k) => {
      rows[k] = row;
      signs[k] = sign;
      costs[k] = cost;
      this.lower[this.variableCount + k] = lower;
      this.upper[this.variableCount + k] = upper;
    });
    this.record = memory.record(
      ...[rowLower, rowUpper, rowUnits, scales, quadratic.weights, quadratic.centres].map((v) => memory.copyOf(v)),
      ...[rows.length, memory.arena.storeIntegers(rows), signs, costs],
      this.values,
      memory.zeros(functions.count),
    );
  }

  get objectiveScale(): number {
    return this.scales[this.rowCount];
  }
}
