import { variableOf, type Monomial } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { encloseRealPart, isZero } from '../arithmetic/coefficient.js';
import { monomialRange, type Ranges } from '../arithmetic/enclosure.js';
import { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import { add, multiply, only, type Interval } from '../arithmetic/interval.js';
import type { Interned } from '../arithmetic/monomial-table.js';
import { occupy } from '../budget.js';
import type { Premises } from '../premises.js';
import { demand } from '../rejection.js';
import { Cell, type Line } from './cell.js';

/** The columns that every tree has. Its monomials follow, and then each of its forms and that form's square. */
export const UNIT = 0;
export const OBJECTIVE = 1;
export const FIRST_MONOMIAL = 2;

export interface Layout {
  readonly monomials: readonly Monomial[];
  readonly forms: readonly Terms[];
}

const EVERYTHING: Interval = { lower: -Infinity, upper: Infinity };

/** The real polynomials that a tree treats as if they were variables. */
export class Columns {
  readonly count: number;
  readonly firstForm: number;
  readonly isWhole: readonly boolean[];
  private readonly monomials: (Interned | undefined)[];
  private readonly places = new Map<Interned, number>();
  private readonly forms: RealPolynomial[];

  /** `ranges` hold every point in question. */
  constructor(
    { monomials, forms }: Layout,
    private readonly premises: Premises,
    private readonly ranges: Ranges,
  ) {
    const { table } = premises;
    const kindsOf = ({ symbols }: Interned): string[] => symbols.map((symbol) => table.kinds[variableOf(symbol)]);
    const isWhole = (monomial: Interned): boolean => !kindsOf(monomial).includes('real');
    this.firstForm = FIRST_MONOMIAL + monomials.length;
    this.count = this.firstForm + 2 * forms.length;
    occupy(200 * this.count);
    this.monomials = [table.one, undefined, ...monomials.map((monomial) => table.read(monomial))];
    this.monomials.forEach((monomial, column) => {
      if (monomial === undefined) return;
      demand(!this.places.has(monomial), 'a monomial has two columns');
      demand(!kindsOf(monomial).includes('complex'), 'a column has a complex variable');
      this.places.set(monomial, column);
    });
    this.forms = forms.map((terms) => RealPolynomial.from(terms, table));
    for (const { terms } of this.forms)
      for (const monomial of terms.keys()) demand(this.places.has(monomial), 'a term of a form has no column');
    this.isWhole = Array.from({ length: this.count }, (_, column) => {
      const monomial = this.monomials[column];
      if (monomial !== undefined) return isWhole(monomial);
      const form = forms[(column - this.firstForm) >> 1];
      return form?.every(({ monomial, re }) => Number.isInteger(re) && isWhole(table.read(monomial))) ?? false;
    });
  }

  /** The cell of the whole tree. */
  root(): Cell {
    const ranges = Array.from({ length: this.count }, (_, column) => {
      const monomial = this.monomials[column];
      return monomial === undefined ? EVERYTHING : monomialRange(monomial, this.ranges);
    });
    return new Cell(ranges, this.isWhole);
  }

  /** For a number that need not be trusted. */
  checked(column: number): number {
    demand(Number.isInteger(column) && column >= 0 && column < this.count, 'a column does not exist');
    return column;
  }

  /** The column of a product. Throws a Rejection if there is none. */
  times(a: number, b: number): number {
    const [left, right] = [this.monomials[this.checked(a)], this.monomials[this.checked(b)]];
    if (a === UNIT || b === UNIT) return a + b;
    if (a === b && a >= this.firstForm && (a - this.firstForm) % 2 === 0) return a + 1;
    const product = left && right && this.places.get(left.times(right.symbols));
    demand(product !== undefined, 'a product has no column');
    return product;
  }

  /** What a column stands for, unless it is a monomial. */
  polynomial(column: number): RealPolynomial {
    if (column === OBJECTIVE) return this.premises.objective;
    const place = this.checked(column) - this.firstForm;
    demand(place >= 0, 'a row is stated through a monomial');
    const form = this.forms[place >> 1];
    if (place % 2 === 0) return form;
    return new RealPolynomial().addAll(form.writtenOut().times(form.writtenOut()));
  }

  /** The line of a polynomial plus `stated`. Terms that have no column are bounded, and join the constant. */
  lineOf({ terms }: RealPolynomial, stated: ReadonlyMap<number, number>, isEquation: boolean): Line {
    const entries = new Map(Array.from(stated, ([column, weight]) => [column, only(weight)]));
    terms.forEach((coefficient, monomial) => {
      if (isZero(coefficient)) return;
      demand(monomial.isReal, 'a row has a complex term');
      const column = this.places.get(monomial);
      const value = encloseRealPart(coefficient);
      const share = column === undefined ? multiply(value, monomialRange(monomial, this.ranges)) : value;
      entries.set(column ?? UNIT, add(entries.get(column ?? UNIT) ?? only(0), share));
    });
    const values = [...entries.values()];
    return {
      columns: [...entries.keys()],
      lower: values.map(({ lower }) => lower),
      upper: values.map(({ upper }) => upper),
      isEquation,
    };
  }
}
