import { symbolOf, variableOf, type Kinds, type Monomial } from '../algebra/monomial.js';
import { constantTerms, monomialTerms, multiplyTerms, TermSum, type Terms } from '../algebra/terms.js';
import type { Centre } from '../problem/fact.js';
import type { Box } from '../problem/model.js';

/** Beyond this a bound more likely says "no limit" than how large the variable is. */
const LARGEST_SCALE = 2 ** 10;

/**
 * The coordinates in which a relaxation is built. Monomials are in x - centre, and moments are divided by the powers
 * of the scales, so that high powers stay near 1. A fixed variable is its centre, and drops out.
 */
export class Frame {
  private readonly centre: Float64Array;
  private readonly scale: Float64Array;
  readonly centres: Centre[] = [];

  /** `raised` are the variables that occur in powers; those for which `mayMove` holds are centred in their bounds. */
  constructor(
    readonly kinds: Kinds,
    readonly box: Box,
    raised: ReadonlySet<number>,
    mayMove: (variable: number) => boolean,
  ) {
    this.centre = new Float64Array(kinds.length);
    this.scale = new Float64Array(kinds.length).fill(1);
    kinds.forEach((kind, variable) => {
      const [lower, upper] = [box.lower[variable], box.upper[variable]];
      const isScaled = raised.has(variable) && kind !== 'binary' && Number.isFinite(upper - lower);
      if (this.isFixed(variable)) this.centre[variable] = lower;
      else if (isScaled) {
        const isCentred = kind !== 'complex' && mayMove(variable) && !saysNoLimit(lower, upper);
        if (isCentred) this.centre[variable] = (lower + upper) / 2;
        const radius = Math.max(upper - this.centre[variable], this.centre[variable] - lower);
        if (radius > 0 && !saysNoLimit(lower, upper)) this.scale[variable] = 2 ** Math.round(Math.log2(radius));
      }
      if (this.centre[variable] !== 0) this.centres.push({ variable, value: this.centre[variable] });
    });
  }

  /** The same polynomial in the centred variables. */
  shift(terms: Terms): Terms {
    const moves = (symbol: number): boolean =>
      this.centre[variableOf(symbol)] !== 0 || this.isFixed(variableOf(symbol));
    if (!terms.some(({ monomial }) => monomial.some(moves))) return terms;
    const sum = new TermSum();
    for (const { monomial, re, im } of terms) {
      let product = monomialTerms(
        monomial.filter((symbol) => !moves(symbol)),
        re,
        im,
      );
      for (const symbol of monomial.filter(moves)) {
        const offset = this.isFixed(variableOf(symbol)) ? [] : monomialTerms([symbol]);
        product = multiplyTerms(product, [...offset, ...constantTerms(this.centre[variableOf(symbol)])], this.kinds);
      }
      sum.addAll(product);
    }
    return sum.result();
  }

  centreOf(variable: number): number {
    return this.centre[variable];
  }

  scaleOf(monomial: Monomial): number {
    let scale = 1;
    for (const symbol of monomial) scale *= this.scale[variableOf(symbol)];
    return scale;
  }

  /** The range of a real-valued monomial over the box; of any other, the range of its modulus. */
  rangeOf(monomial: Monomial): [lower: number, upper: number] {
    let range: [number, number] = [1, 1];
    for (let at = 0, end = 0; at < monomial.length; at = end) {
      const variable = variableOf(monomial[at]);
      while (end < monomial.length && monomial[end] <= symbolOf(variable) + 1) end++;
      const [lower, upper] = [this.box.lower[variable], this.box.upper[variable]];
      range = multiplyRanges(range, powerRange(lower - this.centre[variable], upper - this.centre[variable], end - at));
    }
    return range;
  }

  /** No less than the real part of the polynomial anywhere in the box. */
  largestValue(terms: Terms): number {
    return terms.reduce((sum, { monomial, re, im }) => {
      const [lower, upper] = this.rangeOf(monomial);
      const isComplex = monomial.some((symbol) => this.kinds[variableOf(symbol)] === 'complex');
      return sum + (isComplex ? Math.hypot(re, im) * Math.max(-lower, upper) : Math.max(re * lower, re * upper) || 0);
    }, 0);
  }

  isFixed(variable: number): boolean {
    const [lower, upper] = [this.box.lower[variable], this.box.upper[variable]];
    // The box of x = 0.1 is a few doubles wide.
    return (
      this.kinds[variable] !== 'complex' &&
      Math.abs(upper - lower) / (Math.abs(lower) || Number.MIN_VALUE) <= 16 * Number.EPSILON
    );
  }
}

function saysNoLimit(lower: number, upper: number): boolean {
  return lower <= 1 && upper >= -1 && Math.max(-lower, upper) > LARGEST_SCALE;
}

function powerRange(lower: number, upper: number, power: number): [number, number] {
  const ends = [lower ** power, upper ** power];
  return [power % 2 === 0 && lower < 0 && upper > 0 ? 0 : Math.min(...ends), Math.max(...ends)];
}

function multiplyRanges([a, b]: [number, number], [c, d]: [number, number]): [number, number] {
  // Zero times infinity is NaN, and here means zero.
  const products = [a * c || 0, a * d || 0, b * c || 0, b * d || 0];
  return [Math.min(...products), Math.max(...products)];
}
