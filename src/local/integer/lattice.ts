import { symbolOf } from '../../algebra/monomial.js';
import { largestCoefficient, variablesOf, type Point } from '../../algebra/terms.js';
import { rowViolation, type Model, type Row } from '../../problem/model.js';
import type { Sides } from '../program/constraint.js';
import type { VariableRanges } from '../workspace.js';

/** A whole value for each binary and integer variable, in the order of `Lattice.variables`. */
export type Assignment = readonly number[];

/** A change that violates no row by more than this, beside the row's coefficients, leaves the point feasible. */
const HARMLESS = 1e-5;

/** The binary and integer variables of a model, and the ways to give them whole values. */
export class Lattice {
  readonly variables: readonly number[];
  private readonly rowsOf = new Map<number, Row[]>();

  /** `boundsOf` gives the whole bounds that the rows imply. */
  constructor(
    model: Model,
    readonly boundsOf: (variable: number) => Sides,
  ) {
    this.variables = model.kinds.flatMap((kind, variable) => (kind === 'binary' || kind === 'integer' ? variable : []));
    for (const variable of this.variables) this.rowsOf.set(variable, []);
    for (const row of model.rows) for (const variable of variablesOf(row.body)) this.rowsOf.get(variable)?.push(row);
  }

  fractionality(point: Point): number {
    return this.variables.reduce((most, variable) => Math.max(most, distanceFromWhole(point[symbolOf(variable)])), 0);
  }

  nearest(point: Point): Assignment {
    return this.variables.map((variable) => this.clamp(variable, Math.round(point[symbolOf(variable)])));
  }

  /**
   * Rounds the variables one after another, the surest first, each to the side that violates its rows less. A
   * relaxed value alone says little where a big coefficient lets a tiny fraction do the work of 1.
   */
  round(relaxed: Point): Assignment {
    const point = relaxed.slice();
    const doubt = (variable: number): number => distanceFromWhole(relaxed[symbolOf(variable)]);
    for (const variable of this.variables.toSorted((a, b) => doubt(a) - doubt(b))) {
      const at = symbolOf(variable);
      const near = this.clamp(variable, Math.round(point[at]));
      const far = this.clamp(variable, near + Math.sign(point[at] - near));
      const isFarBetter =
        this.violationWith(point, variable, far) + HARMLESS < this.violationWith(point, variable, near);
      point[at] = isFarBetter ? far : near;
    }
    return this.nearest(point);
  }

  /**
   * Moves by 1 each variable that its reduced cost argues against, if the point stays feasible: such a move can only
   * gain. Where a row ties two variables together, as in a choice of one of several, both move.
   */
  harmlessMoves(solution: Point, reducedCosts: Float64Array, leastGain: number): Assignment {
    const point = solution.slice();
    const urge = (variable: number): number => Math.abs(reducedCosts[variable]);
    const urged = this.variables.filter((variable) => urge(variable) > leastGain).sort((a, b) => urge(b) - urge(a));
    for (const variable of urged) {
      const at = symbolOf(variable);
      if (point[at] !== solution[at]) continue;
      point[at] = this.clamp(variable, solution[at] - Math.sign(reducedCosts[variable]));
      const isHarmless = this.violationWith(point, variable, point[at]) <= HARMLESS;
      if (!isHarmless && !this.compensate(point, variable, reducedCosts)) point[at] = solution[at];
    }
    return this.nearest(point);
  }

  limitsOf(assignment: Assignment): VariableRanges {
    return new Map(this.variables.map((variable, k) => [variable, { lower: assignment[k], upper: assignment[k] }]));
  }

  assign(point: Point, assignment: Assignment): Point {
    const assigned = point.slice();
    this.variables.forEach((variable, k) => (assigned[symbolOf(variable)] = assignment[k]));
    return assigned;
  }

  /** Looks for a second move that mends the rows which the first has broken, and costs less than the first gains. */
  private compensate(point: Point, moved: number, reducedCosts: Float64Array): boolean {
    const broken = this.rowsOf.get(moved)!.find((row) => relativeViolation(row, point) > HARMLESS)!;
    for (const partner of variablesOf(broken.body).filter((other) => other !== moved && this.rowsOf.has(other))) {
      const at = symbolOf(partner);
      const before = point[at];
      for (const change of [-1, 1]) {
        if (change * reducedCosts[partner] >= Math.abs(reducedCosts[moved])) continue;
        point[at] = this.clamp(partner, before + change);
        const violations = [moved, partner].map((variable) =>
          this.violationWith(point, variable, point[symbolOf(variable)]),
        );
        if (Math.max(...violations) <= HARMLESS) return true;
      }
      point[at] = before;
    }
    return false;
  }

  private violationWith(point: Point, variable: number, value: number): number {
    const at = symbolOf(variable);
    const before = point[at];
    point[at] = value;
    const worst = this.rowsOf.get(variable)!.reduce((most, row) => Math.max(most, relativeViolation(row, point)), 0);
    point[at] = before;
    return worst;
  }

  private clamp(variable: number, value: number): number {
    const { lower, upper } = this.boundsOf(variable);
    // Adding 0 turns -0 into 0.
    return Math.max(lower, Math.min(upper, value)) + 0;
  }
}

export const distanceFromWhole = (value: number): number => Math.abs(value - Math.round(value));

function relativeViolation(row: Row, point: Point): number {
  return Math.max(0, rowViolation(row, point)) / Math.max(1, largestCoefficient(row.body));
}
