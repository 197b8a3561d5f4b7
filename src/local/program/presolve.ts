import { isConjugated, variableOf } from '../../algebra/monomial.js';
import { someSymbol, type Term, type Terms } from '../../algebra/terms.js';
import { FEASIBILITY_TOLERANCE, type Model } from '../../problem/model.js';
import { arcConstraint, findArcs, type Arc } from './arcs.js';
import { intersect, isSingleValue, scaleSides, type Constraint, type Sides, type Source } from './constraint.js';
import type { Coordinates } from './coordinates.js';
import { mergeParallel } from './parallel.js';

/** A model in one set of coordinates, before any reduction. */
export interface Formulation {
  readonly model: Model;
  readonly coordinates: Coordinates;
  readonly objective: Terms;
  readonly constraints: readonly Constraint[];
}

/** What is left for the solver once fixed coordinates are substituted and simple rows have become bounds. */
export interface Reduction {
  readonly objective: Terms;
  readonly constraints: readonly Constraint[];
  /** The bounds of each coordinate. */
  readonly box: readonly Sides[];
  /** The value of each fixed coordinate, in the order in which they were fixed. */
  readonly fixed: ReadonlyMap<number, number>;
  /** Whether some bounds contradict each other, so that no point is feasible. */
  readonly isContradictory: boolean;
}

/** Each pass reads every row, and a chain of fixings could need as many passes as it has links. */
const MAX_PASSES = 20;
/** How near a whole number a bound must be to count as it. */
const WHOLE = 1e-9;

/** `limits` holds further bounds, by coordinate. */
export function presolve(formulation: Formulation, limits: ReadonlyMap<number, Sides>): Reduction {
  return new Presolver(formulation, limits).run();
}

class Presolver {
  private readonly coordinates: Coordinates;
  private readonly box: Sides[];
  private readonly fixed = new Map<number, number>();
  /** The same as `fixed`, with NaN elsewhere, for speed. */
  private readonly values: Float64Array;
  private isContradictory = false;

  constructor(
    private readonly formulation: Formulation,
    limits: ReadonlyMap<number, Sides>,
  ) {
    const { coordinates, model } = formulation;
    this.coordinates = coordinates;
    this.values = new Float64Array(coordinates.count).fill(NaN);
    this.box = coordinates.owners.map((variable) =>
      model.kinds[variable] === 'binary' ? { lower: 0, upper: 1 } : { lower: -Infinity, upper: Infinity },
    );
    for (const [coordinate, interval] of limits) this.restrict(coordinate, interval);
  }

  run(): Reduction {
    let { constraints } = this.formulation;
    for (let pass = 0, fixedBefore = -1; pass < MAX_PASSES && this.fixed.size > fixedBefore; pass++) {
      fixedBefore = this.fixed.size;
      constraints = this.fixAngles(
        this.simplifyAll(constraints).filter((constraint) => !this.becomesBound(constraint)),
      );
    }
    constraints = this.simplifyAll(constraints);
    const arcs = findArcs(constraints, this.box, this.coordinates);
    constraints = mergeParallel([...without(constraints, arcs), ...arcs.map(arcConstraint)]);
    constraints.forEach((constraint) => this.noteContradiction(constraint));
    const { box, fixed, isContradictory } = this;
    return { objective: this.substitute(this.formulation.objective), constraints, box, fixed, isContradictory };
  }

  private simplifyAll(constraints: readonly Constraint[]): Constraint[] {
    return constraints.map((constraint) => this.simplify(constraint)).filter((kept) => kept !== undefined);
  }

  /** Substitutes what is fixed and moves a constant into the bounds. Nothing is left of a row with no variable. */
  private simplify(constraint: Constraint): Constraint | undefined {
    const { shape, lower, upper } = constraint;
    if (constraint.parts.every(this.isSimplest)) return constraint;
    const parts = constraint.parts.map((part) => this.substitute(part));
    const constants = parts.map((part) => part.find(isConstant)?.re ?? 0);
    if (parts.every((part) => part.every(isConstant))) {
      const value = shape === 'plain' ? constants[0] : Math.hypot(...constants, constraint.floor ?? 0);
      this.noteContradiction({ lower: Math.max(lower, value), upper: Math.min(upper, value) });
      return undefined;
    }
    if (shape === 'plain' && constants[0] !== 0) {
      const varying = parts[0].filter((term) => !isConstant(term));
      return { ...constraint, parts: [varying], lower: lower - constants[0], upper: upper - constants[0] };
    }
    return parts.every((part, k) => part === constraint.parts[k]) ? constraint : { ...constraint, parts };
  }

  private readonly isFixed = (symbol: number): boolean => !Number.isNaN(this.values[variableOf(symbol)]);

  private readonly isSimplest = (terms: Terms): boolean =>
    terms.length > 0 && !terms.some(isConstant) && !someSymbol(terms, this.isFixed);

  private substitute(terms: Terms): Terms {
    const { isFixed } = this;
    if (!someSymbol(terms, isFixed)) return terms;
    const substituted = terms.map(({ monomial, re, im }) => {
      for (const symbol of monomial.filter(isFixed)) {
        const value = this.values[variableOf(symbol)];
        const isAngle = this.coordinates.isAngle(variableOf(symbol));
        const [x, y] = isAngle ? [Math.cos(value), Math.sin(isConjugated(symbol) ? -value : value)] : [value, 0];
        [re, im] = [re * x - im * y, re * y + im * x];
      }
      return { monomial: monomial.filter((symbol) => !isFixed(symbol)), re, im };
    });
    return this.coordinates.realPart(substituted);
  }

  /** Takes a bound on x or on x^2 into the box, if it holds x to an interval. */
  private becomesBound(constraint: Constraint): boolean {
    if (constraint.shape !== 'plain' || constraint.parts[0].length !== 1) return false;
    const { monomial, re } = constraint.parts[0][0];
    const coordinate = variableOf(monomial[0]);
    const isSquare = monomial.length === 2 && monomial[0] === monomial[1];
    if (this.coordinates.isAngle(coordinate) || (monomial.length > 1 && !isSquare)) return false;
    const bounds = scaleSides(constraint, 1 / re);
    const isOneInterval = bounds.lower <= 0 || this.coordinates.isRadius(coordinate) || this.box[coordinate].lower >= 0;
    if (isSquare && !isOneInterval) return false;
    this.restrict(coordinate, isSquare ? squareRoot(bounds) : bounds);
    return true;
  }

  private fixAngles(constraints: readonly Constraint[]): Constraint[] {
    const onOneVariable = constraints.filter(({ parts }) => parts[0].length === 1 && parts[0][0].monomial.length <= 2);
    const pins = findArcs(onOneVariable, this.box, this.coordinates).filter(
      ({ phase, bounds }) => phase.length === 1 && isSingleValue(bounds),
    );
    for (const { phase, centre, bounds } of pins) {
      this.restrict(variableOf(phase[0]), { ...bounds, lower: centre + bounds.lower, upper: centre + bounds.upper });
    }
    return without(constraints, pins);
  }

  private restrict(coordinate: number, interval: Sides): void {
    let bounds = intersect(this.box[coordinate], interval);
    const kind = this.formulation.model.kinds[this.coordinates.owners[coordinate]];
    if (kind === 'binary' || kind === 'integer') bounds = wholeNumbersOf(bounds);
    this.noteContradiction(bounds);
    this.box[coordinate] = bounds;
    if (!isSingleValue(bounds) || this.fixed.has(coordinate)) return;
    this.values[coordinate] = (bounds.lower + bounds.upper) / 2;
    this.fixed.set(coordinate, this.values[coordinate]);
  }

  private noteContradiction({ lower, upper }: Sides): void {
    this.isContradictory ||= lower > upper + 2 * FEASIBILITY_TOLERANCE;
  }
}

const isConstant = (term: Term): boolean => term.monomial.length === 0;

function without(constraints: readonly Constraint[], arcs: readonly Arc[]): Constraint[] {
  const replaced = new Set(arcs.flatMap(({ replaces }) => replaces));
  return constraints.filter((constraint) => !replaced.has(constraint));
}

/** The interval of x from that of x^2: its positive half, where there are two. */
function squareRoot({ lower, upper, lowerSource, upperSource }: Sides): Sides {
  const high = Math.sign(upper) * Math.sqrt(Math.abs(upper));
  const low = lower > 0 ? Math.sqrt(lower) : -high;
  const at = (source: Source | undefined, x: number): Source | undefined =>
    source && x !== 0 ? { ...source, slope: source.slope / (2 * x) } : undefined;
  return {
    lower: low,
    upper: high,
    lowerSource: at(lower > 0 ? lowerSource : upperSource, low),
    upperSource: at(upperSource, high),
  };
}

/** A bound that rounding moves no longer answers to its row. */
function wholeNumbersOf(bounds: Sides): Sides {
  const lower = Math.ceil(bounds.lower - WHOLE) + 0;
  const upper = Math.floor(bounds.upper + WHOLE);
  return {
    lower,
    upper,
    lowerSource: lower - bounds.lower > WHOLE ? undefined : bounds.lowerSource,
    upperSource: bounds.upper - upper > WHOLE ? undefined : bounds.upperSource,
  };
}
