import { symbolOf, variableOf, type Kinds, type Monomial } from '../algebra/monomial.js';
import { constantTerms, monomialTerms, multiplyTerms, someSymbol, TermSum, type Terms } from '../algebra/terms.js';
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
  /** 1 for a variable that is fixed or centred. */
  private readonly isMoved: Uint8Array;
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
    this.isMoved = new Uint8Array(kinds.length);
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
      this.isMoved[variable] = Number(this.centre[variable] !== 0 || this.isFixed(variable));
      if (this.centre[variable] !== 0) this.centres.push({ variable, value: this.centre[variable] });
    });
  }

  /** The same polynomial in the centred variables. */
  shift(terms: Terms): Terms {
    const { moves } = this;
    if (!someSymbol(terms, moves)) return terms;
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

  private readonly moves = (symbol: number): boolean => this.isMoved[variableOf(symbol)] === 1;

  centreOf(variable: number): number {
    return this.centre[variable];
  }

  scaleOf(monomial: Monomial): number {
    let scale = 1;
    for (let k = 0; k < monomial.length; k++) scale *= this.scale[variableOf(monomial[k])];
    return scale;
  }

  /** The range of a real-valued monomial over the box; of any other, the range of its modulus. */
  rangeOf(monomial: Monomial): [lower: number, upper: number] {
    let least = 1;
    let most = 1;
    for (let at = 0, end = 0; at < monomial.length; at = end) {
      const variable = variableOf(monomial[at]);
      while (end < monomial.length && monomial[end] <= symbolOf(variable) + 1) end++;
      const power = end - at;
      const lower = this.box.lower[variable] - this.centre[variable];
      const upper = this.box.upper[variable] - this.centre[variable];
      const low = power % 2 === 0 && lower < 0 && upper > 0 ? 0 : Math.min(lower ** power, upper ** power);
      const high = Math.max(lower ** power, upper ** power);
      // Zero times infinity is NaN, and here means zero.
      const next = Math.min(least * low || 0, least * high || 0, most * low || 0, most * high || 0);
      most = Math.max(least * low || 0, least * high || 0, most * low || 0, most * high || 0);
      least = next;
    }
    return [least, most];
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
