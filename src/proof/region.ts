import { variableOf, type Kinds, type VariableKind } from '../algebra/monomial.js';
import { degreeOf, variablesOf } from '../algebra/terms.js';
import { areSame, fromDouble } from '../algebra/written.js';
import { premiseId } from '../problem/fact.js';
import type { Box, Row } from '../problem/model.js';
import {
  completeSquare,
  excludesZero,
  partsOf,
  quadraticCeiling,
  termCeiling,
  type Parts,
  type Quadratic,
  type Ranges,
} from './arithmetic/enclosure.js';
import {
  above,
  add,
  addUp,
  below,
  magnitude,
  multiply,
  only,
  reciprocal,
  squareRoot,
  subtract,
  type Interval,
} from './arithmetic/interval.js';
import { hasCrossedLimits, type Premises } from './premises.js';
import { spend } from './budget.js';

/** An end of a range beyond this says little. Rows in several variables are consulted only for the sake of one. */
export const WIDE = 100;

const UNIT = fromDouble(1);
const EVERYTHING: Interval = { lower: -Infinity, upper: Infinity };

const DOMAINS: Record<VariableKind, Interval> = {
  complex: { lower: 0, upper: Infinity },
  real: EVERYTHING,
  integer: EVERYTHING,
  binary: { lower: 0, upper: 1 },
};

/** Holds every x of `range` at which a x^2 + b x + rest >= 0. */
function solveQuadratic(quadratic: Quadratic, rest: number, range: Interval): Interval {
  const { a, b } = quadratic;
  if (!excludesZero(a)) {
    if (magnitude(a) !== 0 || !excludesZero(b)) return EVERYTHING;
    return multiply({ lower: -rest, upper: Infinity }, reciprocal(b));
  }
  const { vertex, depth } = completeSquare(quadratic);
  const radius = squareRoot(multiply(subtract(depth, only(rest)), reciprocal(a)));
  const [left, right] = [subtract(vertex, radius), add(vertex, radius)];
  if (a.upper < 0) return { lower: left.lower, upper: right.upper };
  // The points strictly between the roots are excluded, which helps if one end of the range is among them.
  if (!(radius.lower > 0)) return EVERYTHING;
  return {
    lower: range.lower > left.upper ? right.lower : -Infinity,
    upper: range.upper < right.lower ? left.upper : Infinity,
  };
}

/** A box that holds every feasible point at which some facts hold, found by interval propagation. */
export class Region {
  /** If so, there is no such point, and the ranges mean nothing. */
  isEmpty: boolean;
  private readonly narrowed = new Map<number, Interval>();
  /** Rows to consult, because one of their variables has become much narrower. */
  private readonly waiting = new Set<number>();
  private readonly kinds: Kinds;

  private constructor(
    private readonly premises: Premises,
    private readonly incidence: { variablesOfRow: number[][]; rowsOfVariable: number[][] },
    private readonly outer?: Region,
  ) {
    this.kinds = premises.model.kinds;
    this.isEmpty = outer?.isEmpty ?? false;
  }

  /** What the rows imply. */
  static of(premises: Premises): Region {
    const { rows, kinds } = premises.model;
    const variablesOfRow = rows.map((row) => variablesOf(row.body));
    const rowsOfVariable = kinds.map((): number[] => []);
    const region = new Region(premises, { variablesOfRow, rowsOfVariable });
    const usable = [...rows.keys()].filter((index) => !rows[index].localOnly);
    region.isEmpty = usable.some((row) => hasCrossedLimits(rows[row]));
    for (const row of usable) for (const variable of variablesOfRow[row]) rowsOfVariable[variable].push(row);
    for (const row of usable) {
      if (variablesOfRow[row].length > 1) continue;
      if (region.takesAsRange(rows[row])) region.waiting.delete(row);
      else region.consult(row);
    }
    for (const row of usable) if (variablesOfRow[row].length > 1) region.waiting.add(row);
    region.consultWaitingRows();
    return region;
  }

  /** The part of this region where each of the polynomials is not negative. */
  within(facts: readonly Parts[]): Region {
    const region = new Region(this.premises, this.incidence, this);
    for (const fact of facts) region.impose(fact);
    if (region.waiting.size === 0) return region;
    region.consultWaitingRows();
    for (const fact of facts) region.impose(fact);
    region.consultWaitingRows();
    return region;
  }

  readonly range: Ranges = (variable) =>
    this.narrowed.get(variable) ?? this.outer?.range(variable) ?? DOMAINS[this.kinds[variable]];

  toBox(): Box {
    // Propagation stops once the region is empty, and any range is then true. An integer is given a finite one.
    const ranges = this.kinds.map((kind, variable) => {
      const range = this.range(variable);
      return this.isEmpty && kind === 'integer' && magnitude(range) === Infinity ? only(0) : range;
    });
    return {
      lower: new Float64Array(ranges.map(({ lower }) => lower)),
      upper: new Float64Array(ranges.map(({ upper }) => upper)),
    };
  }

  private consultWaitingRows(): void {
    const isWide = (variable: number): boolean => magnitude(this.range(variable)) > WIDE;
    for (const row of this.waiting) {
      const variables = this.incidence.variablesOfRow[row];
      spend(1 + variables.length);
      if (variables.length === 1 || variables.some(isWide)) this.consult(row);
      else this.waiting.delete(row);
    }
  }

  /** Most rows in one variable bound x or |z|^2 itself, and need no expansion. */
  private takesAsRange({ body, part, matrix, lower, upper, writtenLower, writtenUpper }: Row): boolean {
    const term = body[0];
    if (body.length !== 1 || part !== 're' || matrix !== undefined || !areSame(term, UNIT)) return false;
    const { monomial } = term;
    const variable = variableOf(monomial[0]);
    const isComplex = this.kinds[variable] === 'complex';
    const fits = isComplex
      ? monomial.length === 2 && monomial[0] !== monomial[1]
      : this.kinds[variable] === 'real' && monomial.length === 1;
    // A fraction lies beside its double. For any other bound, and for a range that might be empty, take more care.
    if (!fits || (writtenLower?.radius ?? writtenUpper?.radius) !== undefined || !(lower < upper)) return false;
    const range = { lower: writtenLower ? below(lower) : lower, upper: writtenUpper ? above(upper) : upper };
    if (isComplex && !(upper > 0)) return false;
    if (!this.isEmpty) this.narrow(variable, isComplex ? squareRoot(range) : range);
    return true;
  }

  private consult(row: number): void {
    const { part, body, matrix, lower, upper } = this.premises.model.rows[row];
    if (matrix !== undefined) for (const minor of this.premises.minors(row)) this.impose(partsOf(minor));
    // Squaring a body of higher degree costs much and gives no quadratic.
    const isUseful = part !== 'abs' || degreeOf(body) <= 1;
    if (isUseful && upper < Infinity) this.impose(partsOf(this.premises.fact(premiseId(row, 'upper')).polynomial));
    if (isUseful && lower > -Infinity) this.impose(partsOf(this.premises.fact(premiseId(row, 'lower')).polynomial));
    this.waiting.delete(row);
  }

  /** Each quadratic must make up for the most that the rest of the polynomial can be. */
  private impose(fact: Parts): void {
    if (this.isEmpty) return;
    const quadratics = [...fact.quadratics];
    const ceilings = quadratics.map(([variable, quadratic]) => quadraticCeiling(quadratic, this.range(variable)));
    const before = [
      fact.others.reduce((sum, term) => addUp(sum, termCeiling(...term, this.range)), fact.constant.upper),
    ];
    ceilings.forEach((ceiling, k) => before.push(addUp(before[k], ceiling)));
    this.isEmpty = before[ceilings.length] < 0;
    for (let k = quadratics.length - 1, after = 0; k >= 0 && !this.isEmpty; after = addUp(after, ceilings[k--])) {
      const [variable, quadratic] = quadratics[k];
      const rest = addUp(before[k], after);
      if (rest < Infinity) this.narrow(variable, solveQuadratic(quadratic, rest, this.range(variable)));
    }
  }

  private narrow(variable: number, to: Interval): void {
    const old = this.range(variable);
    const isWhole = this.kinds[variable] === 'binary' || this.kinds[variable] === 'integer';
    let { lower, upper } = old;
    if (to.lower > lower) lower = isWhole ? Math.ceil(to.lower) + 0 : to.lower;
    if (to.upper < upper) upper = isWhole ? Math.floor(to.upper) : to.upper;
    if (lower > upper) {
      this.isEmpty = true;
      return;
    }
    this.narrowed.set(variable, { lower, upper });
    // An end can be halved only so often before it is no longer wide, so propagation ends.
    const hasShrunk = (from: number, end: number): boolean => from > WIDE && end < from / 2;
    if (hasShrunk(old.upper, upper) || hasShrunk(-old.lower, -lower)) {
      spend(this.incidence.rowsOfVariable[variable].length);
      for (const row of this.incidence.rowsOfVariable[variable]) this.waiting.add(row);
    }
  }
}
