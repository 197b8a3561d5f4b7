import {
  compareMonomials,
  conjugateMonomial,
  monomialKey,
  multiplyMonomials,
  ONE,
  variableOf,
  type Monomial,
  type MonomialKey,
} from '../../algebra/monomial.js';
import { degreeOf, someSymbol, type Terms } from '../../algebra/terms.js';
import { premiseOf, type Combination, type FactId, type Square } from '../../problem/fact.js';
import type { Model, Row } from '../../problem/model.js';
import { fromWritten } from '../arithmetic/coefficient.js';
import type { Ranges } from '../arithmetic/enclosure.js';
import { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import { magnitude } from '../arithmetic/interval.js';
import type { MonomialTable } from '../arithmetic/monomial-table.js';
import { disc, discOf, grown, mirrored, plus, times, UNIT_ROUNDOFF, type Disc } from '../point/disc.js';
import { limitOf } from '../point/sides.js';
import type { Premises } from '../premises.js';
import { WIDE } from '../region.js';

/** Exceeds what underflow can add to an entry of a Gram matrix. */
const UNDERFLOW = 1e-300;

/**
 * Splits a combination into a polynomial and a rest. The polynomial is the sum of its quadratic parts in variables of
 * moderate range, found in doubles with a radius for every rounding. Where the model's own numbers have radii, that
 * loses little more than they do, and is several times faster. What is malformed stays in the rest, to be rejected.
 */
export function splitOffRounded(
  combination: Combination,
  { model, table }: Premises,
  ranges: Ranges,
): { rounded: RealPolynomial; rest: Combination } | undefined {
  const { facts, values } = combination.weights;
  const hasRadii = model.rows.some(({ body }) => body.some(({ radius }) => radius !== undefined));
  if (!hasRadii || facts.length !== values.length) return undefined;
  const sum = new RoundedSum(model, ranges);
  const weights = { facts: [] as FactId[], values: [] as number[] };
  facts.forEach((id, k) => {
    if (sum.takesSide(id, values[k])) return;
    weights.facts.push(id);
    weights.values.push(values[k]);
  });
  const squares = combination.squares.filter((square) => !sum.takesSquare(square, table));
  const rounded = sum.result(table);
  return rounded && { rounded, rest: { ...combination, weights, squares } };
}

/** The sum of Re(c * m), for some c in each disc. Each `takes` adds its argument if it can, and says whether it did. */
class RoundedSum {
  private readonly terms = new Map<MonomialKey, { readonly monomial: Monomial; value: Disc }>();
  private readonly isWide: (symbol: number) => boolean;
  /** Only a real variable can have a centre, which would change what a square means. */
  private readonly isRealOrWide: (symbol: number) => boolean;

  constructor(
    private readonly model: Model,
    ranges: Ranges,
  ) {
    const moderate = model.kinds.map((_, variable) => magnitude(ranges(variable)) <= WIDE);
    this.isWide = (symbol) => !moderate[variableOf(symbol)];
    this.isRealOrWide = (symbol) => model.kinds[variableOf(symbol)] !== 'complex' || this.isWide(symbol);
  }

  /** weight * (value - limit), negated for an upper side. */
  takesSide(id: FactId, weight: number): boolean {
    const row = this.quadraticRow(id);
    const { side } = premiseOf(id);
    if (row === undefined || row.part === 'abs' || side === 'disc' || someSymbol(row.body, this.isWide)) return false;
    let limit = discOf(limitOf(row, side === 'upper' ? 'upper' : 'lower'));
    if (side === 'equal') {
      const upper = discOf(limitOf(row, 'upper'));
      if (row.lower !== row.upper || upper.re !== limit.re) return false;
      limit = grown(limit, upper.radius);
    } else if (!(weight >= 0)) return false;
    const factor = side === 'upper' ? -weight : weight;
    // Im(p) is Re(-i p).
    this.addProduct(row.body, row.part === 're' ? disc(factor) : disc(0, -factor));
    this.add(ONE, times(limit, disc(-factor)));
    return true;
  }

  takesSquare({ facts, disc: cited, matrix, basis, factor }: Square, table: MonomialTable): boolean {
    if (facts.length > 0 || matrix !== undefined || factor.length % (2 * basis.length) !== 0) return false;
    if (cited !== undefined)
      return basis.length === 2 && cited.split === 1 && this.takesDisc(cited.fact, basis, factor);
    if (basis.some((monomial) => table.checked(monomial).length > 1 || monomial.some(this.isRealOrWide))) return false;
    const { kinds } = this.model;
    for (let j = 0; j < basis.length; j++) {
      const mirror = conjugateMonomial(basis[j], kinds);
      for (let i = j; i < basis.length; i++) {
        this.add(multiplyMonomials(basis[i], mirror, kinds), gramEntry(factor, basis.length, i, j));
      }
    }
    return true;
  }

  /** Undefined after an overflow, or if a number was not finite. */
  result(table: MonomialTable): RealPolynomial | undefined {
    // Re(c conj m) = Re(conj c m): to merge the two here spares exact arithmetic.
    for (const { monomial, value } of [...this.terms.values()]) {
      const mirror = conjugateMonomial(monomial, this.model.kinds);
      if (compareMonomials(monomial, mirror) <= 0) continue;
      this.terms.delete(monomialKey(monomial));
      this.add(mirror, mirrored(value));
    }
    const polynomial = new RealPolynomial();
    for (const { monomial, value } of this.terms.values()) {
      const { re, im, radius } = value;
      if (!Number.isFinite(re + im + radius)) return undefined;
      polynomial.add(table.intern(monomial), fromWritten({ re, im, radius: { re: radius, im: 0 } }));
    }
    return polynomial;
  }

  /** u |a|^2 + u |b|^2 + 2 Re(conj(a) p b) for constants a and b, where |p| <= u. */
  private takesDisc(id: FactId, basis: readonly Monomial[], factor: ArrayLike<number>): boolean {
    const row = this.quadraticRow(id);
    if (row?.part !== 'abs' || premiseOf(id).side !== 'disc' || row.matrix !== undefined) return false;
    if (basis[0].length + basis[1].length > 0 || someSymbol(row.body, this.isRealOrWide)) return false;
    const diagonal = plus(gramEntry(factor, 2, 0, 0), gramEntry(factor, 2, 1, 1));
    this.add(ONE, times(diagonal, discOf(limitOf(row, 'upper'))));
    this.addProduct(row.body, gramEntry(factor, 2, 1, 0));
    return true;
  }

  private quadraticRow(id: FactId): Row | undefined {
    const row = Number.isInteger(id) && id < 0 ? this.model.rows[premiseOf(id).row] : undefined;
    return row !== undefined && !row.localOnly && degreeOf(row.body) <= 2 ? row : undefined;
  }

  private addProduct(terms: Terms, factor: Disc): void {
    for (let t = 0; t < terms.length; t++) this.add(terms[t].monomial, times(discOf(terms[t]), factor));
  }

  private add(monomial: Monomial, value: Disc): void {
    const key = monomialKey(monomial);
    const known = this.terms.get(key);
    if (known === undefined) this.terms.set(key, { monomial, value });
    else known.value = plus(known.value, value);
  }
}

/** The sum of c_i conj(c_j) over the columns c, twice off the diagonal. A sum of n products errs by n roundings. */
function gramEntry(factor: ArrayLike<number>, size: number, i: number, j: number): Disc {
  let re = 0;
  let im = 0;
  let total = 0;
  for (let start = 0; start < factor.length; start += 2 * size) {
    const a = factor[start + 2 * i];
    const b = factor[start + 2 * i + 1];
    const c = factor[start + 2 * j];
    const d = factor[start + 2 * j + 1];
    re += a * c + b * d;
    im += b * c - a * d;
    total += (Math.abs(a) + Math.abs(b)) * (Math.abs(c) + Math.abs(d));
  }
  const radius = 1.01 * (factor.length / (2 * size) + 2) * UNIT_ROUNDOFF * total + UNDERFLOW;
  return i === j ? disc(re, im, radius) : disc(2 * re, 2 * im, 2 * radius);
}
