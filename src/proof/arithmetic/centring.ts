import { symbolOf, variableOf, type Monomial } from '../../algebra/monomial.js';
import type { Centre } from '../../problem/fact.js';
import { LIMITS } from '../../runtime/limits.js';
import { times, type Coefficient } from './coefficient.js';
import { exact, UNIT } from './dyadic.js';
import type { Ranges } from './enclosure.js';
import { ExactPolynomial } from './exact-polynomial.js';
import { only, subtract } from './interval.js';
import type { Interned, MonomialTable } from './monomial-table.js';
import { demand } from '../rejection.js';

export interface Sum {
  readonly terms: ReadonlyMap<Interned, Coefficient>;
  add(monomial: Interned, coefficient: Coefficient): unknown;
}

/** The change of variables x = y + centre, in which a step writes its squares and bounds its remainder. */
export class Centring {
  private readonly centres = new Map<number, number>();
  private readonly expansions = new Map<Interned, ExactPolynomial>();

  constructor(
    centres: readonly Centre[],
    private readonly table: MonomialTable,
  ) {
    for (const { variable, value } of centres) {
      demand(table.isVariable(variable) && table.kinds[variable] !== 'complex', 'a centre is not of a real variable');
      demand(Number.isFinite(value), 'a centre is not finite');
      demand(!this.centres.has(variable), 'a variable has two centres');
      this.centres.set(variable, value);
    }
  }

  /** Reads a monomial that a step wrote in the centred variables. */
  read(symbols: Monomial): Interned {
    if (this.centres.size === 0) return this.table.read(symbols);
    return this.table.one.times(this.table.checked(symbols).map((symbol) => this.centred(symbol)));
  }

  /** Rewrites a polynomial of the model's own variables. `Kind` is its class. */
  rewrite<T extends Sum>(polynomial: T, Kind: new () => T): T {
    if (this.centres.size === 0) return polynomial;
    const sum = new Kind();
    polynomial.terms.forEach((coefficient, monomial) => {
      if (!monomial.symbols.some((symbol) => this.centres.has(variableOf(symbol)))) sum.add(monomial, coefficient);
      else this.expand(monomial).terms.forEach((factor, part) => sum.add(part, times(coefficient, factor)));
    });
    return sum;
  }

  /** Extends ranges of the model's variables to the centred ones. */
  extend(ranges: Ranges): Ranges {
    return (variable) => {
      const original = variable - this.table.variableCount;
      return original < 0 ? ranges(variable) : subtract(ranges(original), only(this.centres.get(original)!));
    };
  }

  private centred(symbol: number): number {
    return this.centres.has(variableOf(symbol)) ? symbol + symbolOf(this.table.variableCount) : symbol;
  }

  private expand(monomial: Interned): ExactPolynomial {
    const { one } = this.table;
    const known = this.expansions.get(monomial);
    if (known !== undefined) return known;
    let product = new ExactPolynomial().add(one, UNIT);
    for (const symbol of monomial.symbols) {
      const factor = new ExactPolynomial().add(one.times([this.centred(symbol)]), UNIT);
      const centre = this.centres.get(variableOf(symbol)) ?? 0;
      product = product.times(centre === 0 ? factor : factor.add(one, exact(centre)));
      demand(product.terms.size <= LIMITS.terms / LIMITS.degree, 'a monomial has too many terms about the centres');
    }
    this.expansions.set(monomial, product);
    return product;
  }
}
