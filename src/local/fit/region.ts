import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { evaluateTerms, variablesOf, type Point } from '../../algebra/terms.js';
import type { Reading } from '../../problem/given.js';
import { isContinuous, rowValue, type Model, type Row } from '../../problem/model.js';

const STEP = 1e-6;

/**
 * The points that agree with some readings: a box in two coordinates for each variable, which are its parts, or its
 * modulus and argument. Coordinates are laid out as in a Point, in the model's units.
 */
export class Region {
  /** NaN where nothing was read. */
  readonly centre: Float64Array;
  /** Infinity where nothing was read; 0 for what cannot move. */
  readonly radius: Float64Array;
  private readonly isPolar: boolean[];

  constructor(
    readonly model: Model,
    readings: readonly Reading[],
  ) {
    const { kinds, names, units } = model;
    const numbers = new Map(names.map((name, variable) => [name, variable]));
    this.centre = new Float64Array(2 * kinds.length).fill(NaN);
    this.radius = this.centre.map(() => Infinity);
    this.isPolar = kinds.map((kind) => kind === 'complex');
    for (const { variable: name, part, value, radius } of readings) {
      const variable = numbers.get(name)!;
      const at = symbolOf(variable) + Number(part === 'im' || part === 'arg');
      const unit = part === 'arg' ? 1 : (units?.variables[variable] ?? 1);
      this.centre[at] = (value - (part === 're' ? (units?.origins[variable] ?? 0) : 0)) / unit;
      this.radius[at] = radius / unit;
      if (part === 're' || part === 'im') this.isPolar[variable] = false;
    }
    kinds.forEach((kind, variable) => {
      const at = symbolOf(variable);
      if (kind !== 'complex') [this.centre[at + 1], this.radius[at + 1]] = [0, 0];
      if (!isContinuous(kind)) this.radius[at] = 0;
    });
  }

  isRead(variable: number): boolean {
    return !Number.isNaN(this.centre[symbolOf(variable)] + this.centre[symbolOf(variable) + 1]);
  }

  isArgument(at: number): boolean {
    return at % 2 === 1 && this.isPolar[at >> 1];
  }

  /** What was read, and the rest as in `others`, or failing that a flat start. */
  completedBy(others: Point): Float64Array {
    const filled = this.coordinatesOf(others);
    const flat = (at: number): number => Number(at % 2 === 0 && this.isPolar[at >> 1]);
    return this.centre.map((value, at) => [value, filled[at], flat(at)].find(Number.isFinite)!);
  }

  /** An argument is taken within half a turn of its reading. */
  coordinatesOf(point: Point): Float64Array {
    return point.map((value, at) => {
      if (!this.isPolar[at >> 1]) return value;
      if (at % 2 === 0) return Math.hypot(value, point[at + 1]);
      const angle = Math.atan2(value, point[at - 1]);
      return angle + 2 * Math.PI * Math.round((this.centre[at] - angle) / (2 * Math.PI) || 0);
    });
  }

  pointAt(coordinates: Float64Array): Point {
    return coordinates.map((value, at) => {
      if (!this.isPolar[at >> 1]) return value;
      return at % 2 === 0 ? value * Math.cos(coordinates[at + 1]) : coordinates[at - 1] * Math.sin(value);
    });
  }

  /** A row's derivatives in the coordinates that can move. */
  slopes(row: Row, point: Point): Map<number, number> {
    if (row.matrix !== undefined) return this.differences(row, point);
    const { body, part } = row;
    const weight =
      part === 'abs' ? direction(evaluateTerms(body, point)) : { re: +(part === 're'), im: +(part === 'im') };
    const slopes = new Map<number, number>();
    const add = (at: number, slope: number): void => {
      if (this.radius[at] > 0) slopes.set(at, (slopes.get(at) ?? 0) + slope);
    };
    for (const { monomial, re, im } of body) {
      monomial.forEach((symbol, place) => {
        const rest = evaluateTerms([{ monomial: monomial.toSpliced(place, 1), re, im }], point);
        const at = symbolOf(variableOf(symbol));
        const byRe = weight.re * rest.re + weight.im * rest.im;
        const byIm = (symbol === at ? 1 : -1) * (weight.im * rest.re - weight.re * rest.im);
        const [x, y, isPolar] = [point[at], point[at + 1], this.isPolar[at >> 1]];
        add(at, isPolar ? (byRe * x + byIm * y) / (Math.hypot(x, y) || 1) : byRe);
        add(at + 1, isPolar ? byIm * x - byRe * y : byIm);
      });
    }
    return slopes;
  }

  /** To first order, how far a row's value can move within the region. */
  reach(row: Row, point: Point): number {
    let reach = 0;
    for (const [at, slope] of this.slopes(row, point)) reach += slope === 0 ? 0 : Math.abs(slope) * this.radius[at];
    return reach;
  }

  /** A matrix's least eigenvalue is no polynomial. */
  private differences(row: Row, point: Point): Map<number, number> {
    const coordinates = this.coordinatesOf(point);
    const valueAt = (at: number, step: number): number =>
      rowValue(row, this.pointAt(coordinates.with(at, coordinates[at] + step)));
    const moving = variablesOf(row.body)
      .flatMap((variable) => [symbolOf(variable), symbolOf(variable) + 1])
      .filter((at) => this.radius[at] > 0);
    return new Map(moving.map((at) => [at, (valueAt(at, STEP) - valueAt(at, -STEP)) / (2 * STEP)]));
  }
}

function direction({ re, im }: { re: number; im: number }): { re: number; im: number } {
  const size = Math.hypot(re, im) || 1;
  return { re: re / size, im: im / size };
}
