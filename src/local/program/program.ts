import type { Helpers } from '../../linalg/team.js';
import { largestCoefficient } from '../../algebra/terms.js';
import { KktSystem } from '../ipm/kkt.js';
import { Memory } from '../ipm/memory.js';
import { roomToMinimize } from '../ipm/solver.js';
import type { NonlinearProgram } from '../ipm/standard-form.js';
import { isSingleValue, type Constraint, type Sides } from './constraint.js';
import { defineFunctions, type Functions } from './functions.js';
import { presolve, type Formulation, type Reduction } from './presolve.js';

/**
 * Bounds give way by this much, in the units of their rows. It leaves an interior where the constraints together
 * force a bound to be met, and so keeps the multipliers finite.
 */
const BOUND_RELAXATION = 1e-9;

/** A formulation, reduced and compiled: all the work that every start shares. */
export class Program implements NonlinearProgram {
  readonly reduction: Reduction;
  /** The coordinate of each entry of x. */
  readonly free: readonly number[];
  readonly memory: Memory;
  readonly functions: Functions;
  readonly kkt: KktSystem;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly rowUnits: Float64Array;
  readonly largestCoefficients: Float64Array;

  constructor(
    readonly formulation: Formulation,
    limits: ReadonlyMap<number, Sides>,
    helpers?: Helpers,
  ) {
    this.memory = new Memory(helpers);
    const { coordinates } = formulation;
    this.reduction = presolve(formulation, limits);
    const { objective, constraints, box, fixed } = this.reduction;
    this.free = box.map((_, coordinate) => coordinate).filter((coordinate) => !fixed.has(coordinate));

    const columnOf = new Int32Array(coordinates.count);
    this.free.forEach((coordinate, column) => (columnOf[coordinate] = column));
    const isAngle = this.free.map((coordinate) => Number(coordinates.isAngle(coordinate)));
    const functions = [...constraints, { shape: 'plain' as const, parts: [objective] }];
    this.functions = defineFunctions(this.memory, functions, columnOf, isAngle);
    this.kkt = new KktSystem(
      this.memory,
      constraints.map((constraint) => Number(!isSingleValue(constraint))),
    );
    this.memory.reserve(roomToMinimize(this.functions));

    this.rowUnits = new Float64Array(constraints.map(unitOf));
    this.largestCoefficients = new Float64Array([
      ...constraints.map(coefficientSize),
      largestCoefficient(objective.filter(({ monomial }) => monomial.length > 0)),
    ]);
    [this.lower, this.upper] = relaxedBounds(
      this.free.map((coordinate) => box[coordinate]),
      () => 1,
    );
    [this.rowLower, this.rowUpper] = relaxedBounds(constraints, (row) => this.largestCoefficients[row]);
  }

  /** The entries of x, from a value for every coordinate. */
  restrict(values: Float64Array): Float64Array {
    return new Float64Array(this.free.map((coordinate) => values[coordinate]));
  }

  /** The reverse of `restrict`. */
  extend(x: Float64Array): Float64Array {
    const values = new Float64Array(this.formulation.coordinates.count);
    for (const [coordinate, value] of this.reduction.fixed) values[coordinate] = value;
    this.free.forEach((coordinate, column) => (values[coordinate] = x[column]));
    return values;
  }
}

/** The most that a row of the model is violated for each unit by which the interval is. */
function unitOf({ lowerSource, upperSource }: Sides): number {
  return 1 / Math.min(Math.abs(lowerSource?.slope ?? 1), Math.abs(upperSource?.slope ?? 1));
}

const coefficientSize = ({ parts }: Constraint): number =>
  Math.max(largestCoefficient(parts[0]), largestCoefficient(parts[1] ?? []));

function relaxedBounds(intervals: readonly Sides[], sizeOf: (i: number) => number): [Float64Array, Float64Array] {
  const [lower, upper] = [new Float64Array(intervals.length), new Float64Array(intervals.length)];
  intervals.forEach((interval, i) => {
    const margin = BOUND_RELAXATION * Math.min(1, 1 / unitOf(interval), sizeOf(i));
    const middle = (interval.lower + interval.upper) / 2;
    lower[i] = isSingleValue(interval) ? middle : interval.lower - margin;
    upper[i] = isSingleValue(interval) ? middle : interval.upper + margin;
  });
  return [lower, upper];
}
