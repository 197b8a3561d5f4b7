import { variableOf } from '../../algebra/monomial.js';
import { encloseRealPart, isZero } from '../arithmetic/coefficient.js';
import { add, multiply, only, reciprocal, subtract, type Interval } from '../arithmetic/interval.js';
import { spend } from '../budget.js';
import type { Premises } from '../premises.js';

/** The objective takes only the values offset + k * step, for whole k. */
export interface Lattice {
  readonly offset: Interval;
  readonly step: Interval;
}

/** A finer step gains nothing that a double can hold. */
const LARGEST_DENOMINATOR = 1n << 200n;

function gcd(a: bigint, b: bigint): bigint {
  for (; b !== 0n; [a, b] = [b, a % b]) spend(4);
  return a < 0n ? -a : a;
}

/** If every variable of the objective is whole, the step is the greatest common divisor of its coefficients. */
export function latticeOf({ objective, table }: Premises): Lattice | undefined {
  let [top, bottom, offset] = [0n, 1n, only(0)];
  for (const [{ symbols }, coefficient] of objective.terms) {
    if (symbols.length === 0) offset = encloseRealPart(coefficient);
    if (symbols.length === 0 || isZero(coefficient)) continue;
    const isWhole = symbols.every((symbol) => ['binary', 'integer'].includes(table.kinds[variableOf(symbol)]));
    const { re, exponent, denominator = 1n, radius } = coefficient;
    if (!isWhole || radius !== undefined) return undefined;
    const [p, q] = [re << BigInt(Math.max(0, exponent)), denominator << BigInt(Math.max(0, -exponent))];
    [top, bottom] = [gcd(top * q, p * bottom), bottom * q];
    const common = gcd(top, bottom);
    [top, bottom] = [top / common, bottom / common];
    if (bottom > LARGEST_DENOMINATOR) return undefined;
  }
  if (top === 0n) return undefined;
  return {
    offset,
    step: encloseRealPart({ re: top, im: 0n, exponent: 0, ...(bottom > 1n && { denominator: bottom }) }),
  };
}

/** A bound on the objective, raised to the next value that the objective can take. */
export function roundedUp(bound: number, lattice: Lattice | undefined): number {
  if (lattice === undefined || !Number.isFinite(bound)) return bound;
  const { offset, step } = lattice;
  const steps = Math.ceil(multiply(subtract(only(bound), offset), reciprocal(step)).lower);
  const raised = Number.isFinite(steps) ? add(offset, multiply(only(steps), step)).lower : bound;
  return raised > bound ? raised : bound;
}
