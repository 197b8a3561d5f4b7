import {
  compareMonomials,
  conjugateMonomial,
  isConjugated,
  monomialKey,
  multiplyMonomials,
  ONE,
  variableOf,
  type Kinds,
  type Monomial,
  type MonomialKey,
} from '../../algebra/monomial.js';
import { LIMITS } from '../../runtime/limits.js';
import { demand } from '../rejection.js';
import { keep, spend } from '../budget.js';

/** The memory that the table may take, counted in symbols: a fixed amount, and more for each variable of the model. */
const ROOM = { fixed: 16 * LIMITS.terms, perVariable: 1000 };
const OVERHEAD_OF_A_MONOMIAL = 4;
const HIGHEST_DEGREE = 2 * LIMITS.degree;

/** The one object that stands for a monomial, so that monomials are compared and hashed by identity. */
export class Interned {
  private mirror: Interned | undefined;
  private bySymbol: Map<number, Interned> | undefined;

  constructor(
    readonly symbols: Monomial,
    private readonly table: MonomialTable,
  ) {}

  get conjugate(): Interned {
    return (this.mirror ??= this.table.intern(conjugateMonomial(this.symbols, this.table.kinds)));
  }

  get isReal(): boolean {
    return this.conjugate === this;
  }

  /** Of a monomial and its conjugate, exactly one leads. */
  get leads(): boolean {
    spend(this.symbols.length / 16);
    return compareMonomials(this.symbols, this.conjugate.symbols) <= 0;
  }

  times(symbols: Monomial): Interned {
    if (symbols.length === 0) return this;
    spend(symbols.length / 2);
    let product = this.timesSymbol(symbols[0]);
    for (let k = 1; k < symbols.length; k++) product = product.timesSymbol(symbols[k]);
    return product;
  }

  private timesSymbol(symbol: number): Interned {
    this.bySymbol ??= new Map();
    let product = this.bySymbol.get(symbol);
    if (product === undefined) {
      spend(10 + this.symbols.length);
      keep(50);
      product = this.table.intern(multiplyMonomials(this.symbols, [symbol], this.table.kinds));
      this.bySymbol.set(symbol, product);
    }
    return product;
  }
}

/** The monomials in a model's n variables and in n more real ones: variable n + v stands for x_v less its centre. */
export class MonomialTable {
  private readonly known = new Map<MonomialKey, Interned>();
  private room: number;
  readonly kinds: Kinds;
  readonly variableCount: number;
  readonly one: Interned;

  constructor(kinds: Kinds) {
    this.variableCount = kinds.length;
    this.kinds = kinds.concat(kinds.map(() => 'real'));
    this.room = ROOM.fixed + ROOM.perVariable * kinds.length;
    this.one = this.intern(ONE);
  }

  /** For symbols that are known to be a monomial. */
  intern(symbols: Monomial): Interned {
    const key = monomialKey(symbols);
    let monomial = this.known.get(key);
    if (monomial === undefined) {
      demand(symbols.length <= HIGHEST_DEGREE, 'a monomial is of too high a degree');
      keep(400 + 16 * symbols.length);
      this.room -= OVERHEAD_OF_A_MONOMIAL + symbols.length;
      demand(this.room >= 0, 'there are too many monomials');
      this.known.set(key, (monomial = new Interned(symbols, this)));
    }
    return monomial;
  }

  isVariable(variable: number): boolean {
    return Number.isInteger(variable) && variable >= 0 && variable < this.variableCount;
  }

  /** For symbols that need not be trusted. A repeated binary is reduced. */
  read(symbols: Monomial): Interned {
    return this.one.times(this.checked(symbols));
  }

  /** Returns the symbols if they are a monomial in the model's own variables. */
  checked(symbols: Monomial): Monomial {
    let previous = 0;
    for (let k = 0; k < symbols.length; k++) {
      const symbol = symbols[k];
      demand(Number.isInteger(symbol) && this.isVariable(Math.floor(symbol / 2)), 'a variable does not exist');
      demand(symbol >= previous, 'a monomial is not sorted');
      demand(!isConjugated(symbol) || this.kinds[variableOf(symbol)] === 'complex', 'a real variable is conjugated');
      previous = symbol;
    }
    return symbols;
  }
}
