import { variableOf } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import type { Box } from '../../problem/model.js';
import type { Fact } from '../../relaxation/facts.js';
import type { Quadratic } from './quadratic.js';

/** An affine function of the coordinates: place 0 is its constant. */
export interface Form {
  readonly places: readonly number[];
  readonly values: readonly number[];
}

/** A linear function of the moment matrix, by the positions of its lower triangle. */
export type Entries = Map<number, number>;

const CENTRING_SWEEPS = 20;

/**
 * The coordinates of one case: 1, and each variable that is not fixed, scaled to a range of width 2. Their origin is
 * near the middle of the box and obeys the linear rows: from far outside a simplex, all its sides look parallel.
 */
export class Lifting {
  readonly size: number;
  /** The variable at each place after the first. */
  readonly free: readonly number[];
  private readonly places: ReadonlyMap<number, number>;
  private readonly origin: Float64Array;

  constructor(
    readonly problem: Quadratic,
    readonly box: Box,
  ) {
    this.free = problem.variables.filter((variable) => this.radius(variable) > 0);
    this.places = new Map(this.free.map((variable, at) => [variable, at + 1]));
    this.size = this.free.length + 1;
    this.origin = Float64Array.from(box.lower, (_, variable) => this.middle(variable));
    for (let sweep = 0; sweep < CENTRING_SWEEPS; sweep++)
      for (const fact of [...problem.linearInequalities, ...problem.linearEquations]) this.moveOriginTo(fact);
  }

  centre(variable: number): number {
    return this.origin[variable];
  }

  /** The distance of a free variable from its lower limit, for the sign 1, or from its upper one, in radii. */
  limit(variable: number, sign: number): Form {
    return { places: [0, this.placeOf(variable)!], values: [1 - sign * this.offset(variable), sign] };
  }

  /** The coordinate of the middle of a free variable's range. */
  offset(variable: number): number {
    return (this.middle(variable) - this.centre(variable)) / this.radius(variable);
  }

  middle(variable: number): number {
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
        carried[i * this.size + j] = Math.max(-4, Math.min(4, a.shift * withB(0) + a.scale * withB(a.place)));
      }),
    );
    return carried;
  }

  private moveOriginTo({ kind, body }: Fact): void {
    const { places, values } = this.form(body);
    const length = -values[0] / values.slice(1).reduce((sum, value) => sum + value * value, 0);
    if (!Number.isFinite(length) || (kind !== 'zero' && length <= 0)) return;
    for (let k = 1; k < places.length; k++) {
      const variable = this.free[places[k] - 1];
      const moved = this.origin[variable] + length * values[k] * this.radius(variable);
      this.origin[variable] = Math.max(this.box.lower[variable], Math.min(this.box.upper[variable], moved));
    }
  }
}
