import { variableOf } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import type { Box } from '../../problem/model.js';
import type { Quadratic } from './quadratic.js';

/** An affine function of the coordinates: place 0 is its constant. */
export interface Form {
  readonly places: readonly number[];
  readonly values: readonly number[];
}

/** A linear function of the moment matrix, by the positions of its lower triangle. */
export type Entries = Map<number, number>;

/** The coordinates of one case: 1, and each variable that is not fixed, moved and scaled to run from -1 to 1. */
export class Lifting {
  readonly size: number;
  /** The variable at each place after the first. */
  readonly free: readonly number[];
  private readonly places: ReadonlyMap<number, number>;

  constructor(
    readonly problem: Quadratic,
    readonly box: Box,
  ) {
    this.free = problem.variables.filter((variable) => this.radius(variable) > 0);
    this.places = new Map(this.free.map((variable, at) => [variable, at + 1]));
    this.size = this.free.length + 1;
  }

  centre(variable: number): number {
    return (this.box.lower[variable] + this.box.upper[variable]) / 2;
  }

  radius(variable: number): number {
    return (this.box.upper[variable] - this.box.lower[variable]) / 2;
  }

  placeOf(variable: number): number | undefined {
    return this.places.get(variable);
  }

  /** Of terms of degree 1 at most. */
  form(terms: Terms): Form {
    const [places, values] = [[0], [0]];
    for (const { monomial, re } of terms) {
      const variable = variableOf(monomial[0]);
      values[0] += monomial.length === 0 ? re : re * this.centre(variable);
      if (monomial.length === 0 || this.radius(variable) === 0) continue;
      places.push(this.placeOf(variable)!);
      values.push(re * this.radius(variable));
    }
    return { places, values };
  }

  /** Of terms of degree 2 at most. */
  entries(terms: Terms): Entries {
    const sum: Entries = new Map();
    for (const { monomial, re } of terms) {
      const first = this.form([{ monomial: monomial.slice(0, 1), re, im: 0 }]);
      this.product(first, this.form([{ monomial: monomial.slice(1), re: 1, im: 0 }]), sum);
    }
    return sum;
  }

  product(a: Form, b: Form, sum: Entries = new Map()): Entries {
    a.places.forEach((i, k) =>
      b.places.forEach((j, l) => {
        const position = this.position(i, j);
        sum.set(position, (sum.get(position) ?? 0) + a.values[k] * b.values[l]);
      }),
    );
    return sum;
  }

  position(i: number, j: number): number {
    return Math.min(i, j) * this.size + Math.max(i, j);
  }

  /** A moment matrix of a wider case, in these coordinates. */
  carry(wider: Lifting, matrix: Float64Array): Float64Array {
    const rows = [
      { place: 0, shift: 0, scale: 1 },
      ...this.free.map((variable) => ({
        place: wider.placeOf(variable)!,
        shift: (wider.centre(variable) - this.centre(variable)) / this.radius(variable),
        scale: wider.radius(variable) / this.radius(variable),
      })),
    ];
    const carried = new Float64Array(this.size ** 2);
    rows.forEach((a, i) =>
      rows.forEach((b, j) => {
        const withB = (place: number): number =>
          b.shift * matrix[place] + b.scale * matrix[place * wider.size + b.place];
        carried[i * this.size + j] = Math.max(-1, Math.min(1, a.shift * withB(0) + a.scale * withB(a.place)));
      }),
    );
    return carried;
  }
}
