import { symbolOf, variableOf, type Kinds } from '../algebra/monomial.js';
import type { Point } from '../algebra/terms.js';
import {
  coefficientSize,
  FEASIBILITY_TOLERANCE,
  isContinuous,
  maxViolation,
  rowValue,
  type Model,
  type Row,
} from './model.js';

/** A variable nearer to 0 than this may still move as far as one of this size. */
const LEAST_SIZE = 0.1;
/** The share of a term that evaluating it in doubles may lose. */
const ROUNDING = 1e-13;

/**
 * Whether a point is numerically feasible: its integers are whole, and no row fails by more than the tolerance, nor by
 * more than its own terms would change if each continuous variable moved by that share of its size.
 */
export function isFeasible(model: Model, point: Point, violation = maxViolation(model, point)): boolean {
  if (violation > FEASIBILITY_TOLERANCE) return false;
  const { kinds, rows } = model;
  const isMet = (row: Row): boolean => {
    const value = rowValue(row, point);
    const excess = Math.max(row.lower - value, value - row.upper);
    return excess <= 0 || excess <= leewayOf(row, kinds, point);
  };
  return kinds.every((kind, v) => isContinuous(kind) || Number.isInteger(point[symbolOf(v)])) && rows.every(isMet);
}

function leewayOf(row: Row, kinds: Kinds, point: Point): number {
  let leeway = 0;
  for (const term of row.body) {
    let size = coefficientSize(term, row.part, kinds);
    let moved = size;
    for (const symbol of term.monomial) {
      const variable = variableOf(symbol);
      const modulus = Math.hypot(point[symbolOf(variable)], point[symbolOf(variable) + 1]);
      size *= modulus;
      moved *= modulus + (isContinuous(kinds[variable]) ? FEASIBILITY_TOLERANCE * Math.max(LEAST_SIZE, modulus) : 0);
    }
    leeway += moved - size + ROUNDING * size;
  }
  return leeway;
}
