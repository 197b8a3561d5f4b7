import { symbolOf, variableOf, type Kinds, type VariableKind } from '../algebra/monomial.js';
import type { Quotient } from '../algebra/quotient.js';
import { evaluateTerms, variablesOf, type Point, type Term, type Terms } from '../algebra/terms.js';
import type { Written } from '../algebra/written.js';
import { leastEigenvalue, matrixAt, type PolynomialMatrix } from './matrix.js';
import { windsRightly, type PhaseLimit } from './winding.js';

/** No feasible point violates a row by more, in the model's units. `isFeasible` has the whole rule. */
export const FEASIBILITY_TOLERANCE = 1e-6;

/**
 * A problem as the solvers and the checker take it: variables numbered from 0, one real constraint a row, always
 * minimising. It is plain data, so it can be sent to another thread.
 */
export interface Model {
  readonly names: readonly string[];
  readonly kinds: Kinds;
  /** Its real part is minimised. It is the user's objective times `sense`. */
  readonly objective: Terms;
  /** 1 if the user minimises, -1 if the user maximises. */
  readonly sense: 1 | -1;
  readonly rows: readonly Row[];
  /** Points obey them; bounds do not assume them. */
  readonly phaseLimits?: readonly PhaseLimit[];
  /** The variables that stand for quotients, inner ones first, in the user's units. `rows` name the equation, then any bounds. */
  readonly quotients?: readonly (Quotient & { readonly rows: readonly string[] })[];
  /** Where a local solver may start; NaN where nothing is suggested. */
  readonly start: Point;
  /** Absent where the model is in the user's own units. */
  readonly units?: Units;
}

/** The user's variable is origin + unit * the model's; the user's objective and rows are their unit times the model's. */
export interface Units {
  readonly objective: number;
  readonly rows: Float64Array;
  readonly variables: Float64Array;
  readonly origins: Float64Array;
}

/** lower <= part(body) <= upper. A name and a part identify a row. */
export interface Row {
  readonly name: string;
  readonly part: 're' | 'im' | 'abs';
  readonly body: Terms;
  readonly lower: number;
  readonly upper: number;
  /** A bound as written, a real number, where it is not its double. `areSame` tells an equation's two. */
  readonly writtenLower?: Written;
  readonly writtenUpper?: Written;
  /**
   * The row says that this matrix G is PSD. Its body and bounds are then one consequence, v' G v >= 0, which has every
   * monomial of G. So a bound may overlook the matrix, but whatever judges a point must not: use `rowValue`.
   */
  readonly matrix?: PolynomialMatrix;
  /** Points obey it; bounds do not assume it. */
  readonly localOnly: boolean;
  /** A bound may leave a whole group out until it matters. */
  readonly group: string | undefined;
}

/** Bounds on each variable; for a complex one, on its modulus. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export const isContinuous = (kind: VariableKind): boolean => kind === 'real' || kind === 'complex';

/** How much of a term's coefficient reaches one part of its polynomial. */
export function coefficientSize(term: Term, part: Row['part'], kinds: Kinds): number {
  const isMixed = part === 'abs' || term.monomial.some((symbol) => kinds[variableOf(symbol)] === 'complex');
  return isMixed ? Math.hypot(term.re, term.im) : Math.abs(term[part]);
}

export const objectiveAt = (model: Model, point: Point): number => evaluateTerms(model.objective, point).re;

export const hasMatrices = ({ rows }: Model): boolean => rows.some(({ matrix }) => matrix !== undefined);

/** For a matrix, its least eigenvalue. */
export function rowValue(row: Row, point: Point): number {
  if (row.matrix !== undefined) return leastEigenvalue(matrixAt(row.matrix, point));
  const value = evaluateTerms(row.body, point);
  return row.part === 'abs' ? Math.hypot(value.re, value.im) : row.part === 're' ? value.re : value.im;
}

/** The violation of phases that no whole turns bring within their limits: one turn, in radians. */
const WRONG_TURN = 2 * Math.PI;

/** The largest excess over any row's bounds, or distance from a variable's domain; Infinity for a point with NaN. */
export function maxViolation(model: Model, point: Point): number {
  let worst = 0;
  for (const row of model.rows) worst = Math.max(worst, rowViolation(row, point));
  model.kinds.forEach((kind, variable) => {
    const re = point[symbolOf(variable)];
    const im = point[symbolOf(variable) + 1];
    worst = Math.max(worst, kind === 'complex' ? 0 * (re + im) : Math.hypot(re - nearestInDomain(kind, re), im));
  });
  if (Number.isNaN(worst)) return Infinity;
  return worst >= WRONG_TURN || windsRightly(model.phaseLimits ?? [], point) ? worst : WRONG_TURN;
}

function nearestInDomain(kind: 'real' | 'binary' | 'integer', value: number): number {
  if (kind === 'binary') return value < 0.5 ? 0 : 1;
  return kind === 'integer' ? Math.round(value) : value;
}

/** The names of the rows that bound quotients. They follow from the other rows. */
export const derivedBounds = ({ quotients = [] }: Model): Set<string> =>
  new Set(quotients.flatMap(({ rows }) => rows.slice(1)));

/** How far a row's value lies outside its bounds; negative inside them. */
export function rowViolation(row: Row, point: Point): number {
  const value = rowValue(row, point);
  return Math.max(row.lower - value, value - row.upper);
}

/** For each variable, those of the given rows in which it occurs. */
export function rowsByVariable({ kinds, rows }: Model, among: Iterable<number> = rows.keys()): number[][] {
  const lists = kinds.map((): number[] => []);
  for (const row of among) for (const variable of variablesOf(rows[row].body)) lists[variable].push(row);
  return lists;
}
