import {
  compareMonomials,
  conjugateMonomial,
  monomialKey,
  multiplyMonomials,
  ONE,
  type Monomial,
  type MonomialKey,
} from '../algebra/monomial.js';
import type { ComplexValue, Terms } from '../algebra/terms.js';
import { RowBuilder, type AffineRows } from '../conic/program.js';
import type { Frame } from './frame.js';

/** A moment is scale * (x[column] + i * imaginarySign * x[column + 1]); the sign is 0 if it is real. */
interface Slot {
  readonly column: number;
  readonly imaginarySign: number;
  readonly scale: number;
}

/** Gives each moment its variables in the conic program. A monomial and its conjugate share them. */
export class MomentTable {
  readonly monomials: Monomial[] = [];
  /** What the variables' box implies for each column. */
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  private readonly slots = new Map<MonomialKey, Slot>();

  constructor(readonly frame: Frame) {}

  get columnCount(): number {
    return this.lower.length;
  }

  addColumn(lower: number, upper: number): number {
    this.upper.push(upper);
    return this.lower.push(lower) - 1;
  }

  find(monomial: Monomial): Slot | undefined {
    return this.slots.get(monomialKey(monomial));
  }

  /** Makes the slot if it is new. Not for the constant monomial. */
  slotOf(monomial: Monomial): Slot {
    return this.find(monomial) ?? this.insert(monomial);
  }

  /** The moment of a monomial in the centred variables, if the relaxation has it. */
  valueOf(monomial: Monomial, x: Float64Array): ComplexValue | undefined {
    if (monomial.length === 0) return { re: 1, im: 0 };
    const slot = this.find(monomial);
    if (slot === undefined) return undefined;
    const { column, imaginarySign, scale } = slot;
    return { re: scale * x[column], im: imaginarySign === 0 ? 0 : scale * imaginarySign * x[column + 1] };
  }

  private insert(monomial: Monomial): Slot {
    const conjugate = conjugateMonomial(monomial, this.frame.kinds);
    const isReal = compareMonomials(monomial, conjugate) === 0;
    const scale = this.frame.scaleOf(monomial);
    const [lower, upper] = this.frame.rangeOf(monomial);
    const slot = { column: this.columnCount, imaginarySign: isReal ? 0 : 1, scale };
    if (isReal) this.addColumn(lower / scale, upper / scale);
    else {
      const radius = Math.max(-lower, upper) / scale;
      this.addColumn(-radius, radius);
      this.addColumn(-radius, radius);
      this.slots.set(monomialKey(conjugate), { column: slot.column, imaginarySign: -1, scale });
    }
    this.slots.set(monomialKey(monomial), slot);
    this.monomials.push(monomial);
    return slot;
  }
}

/** Writes the real parts of polynomials as affine functions of the moments. */
export class MomentRows {
  readonly builder = new RowBuilder();
  private constant = 0;

  constructor(private readonly table: MomentTable) {}

  get length(): number {
    return this.builder.length;
  }

  /** Adds Re((re + i im) L(monomial)) to the open row. */
  add(monomial: Monomial, re: number, im: number): void {
    if (monomial.length === 0) {
      this.constant += re;
      return;
    }
    const { column, imaginarySign, scale } = this.table.slotOf(monomial);
    this.builder.add(column, re * scale);
    if (imaginarySign !== 0) this.builder.add(column + 1, -im * imaginarySign * scale);
  }

  /** Adds Re((re + i im) L(terms * factor)) to the open row. */
  addTerms(terms: Terms, re = 1, im = 0, factor = ONE): void {
    for (let t = 0; t < terms.length; t++) {
      const term = terms[t];
      const monomial = multiplyMonomials(term.monomial, factor, this.table.frame.kinds);
      this.add(monomial, term.re * re - term.im * im, term.re * im + term.im * re);
    }
  }

  endRow(): void {
    this.builder.endRow(this.constant);
    this.constant = 0;
  }

  build(): AffineRows {
    return this.builder.build();
  }
}
