import { isConjugated, symbolOf, variableOf, type Kinds } from '../../algebra/monomial.js';
import type { Term, Terms } from '../../algebra/terms.js';
import { partOf, type Written } from '../../algebra/written.js';
import type { Row } from '../../problem/model.js';
import { addUp, hypotUp, multiplyUp } from '../arithmetic/interval.js';
import { spend } from '../budget.js';
import { disc, discOf, grown, mirrored, plus, reachOf, times, type Disc } from './disc.js';
import { limitOf, sidesOf, type RowSide } from './sides.js';
import { excessOf, valueAt, type RealSum } from './substitution.js';

/** A real function: its value at the centre of a ball, and its slope along each scaled coordinate, anywhere in it. */
export interface Linearisation {
  readonly value: Disc;
  /** By the coordinate's place in a Point. */
  readonly slopes: ReadonlyMap<number, Disc>;
}

const OPERATIONS_PER_PRODUCT = 2;
const partOfDisc = (a: Disc, part: 're' | 'im'): Disc => disc(a[part], 0, a.radius);

const signed = (a: Disc, sign: number): Disc => disc(sign * a.re, 0, a.radius);

/** `value` holds the row's value, squared for a modulus. */
function excessOver(value: Disc, { row, sign, limit }: RowSide): Disc {
  const bound = row.part === 'abs' ? times(discOf(limit), discOf(limit)) : discOf(limit);
  return plus(signed(value, sign), signed(bound, -sign));
}

/** The points centre + scales * y with |y| <= radius, in the Euclidean norm. A variable of scale 0 is fixed. */
export class Ball {
  /** By symbol: its value at the centre, and anywhere in the ball. */
  private readonly atCentre: Disc[] = [];
  private readonly anywhere: Disc[] = [];

  constructor(
    private readonly kinds: Kinds,
    readonly centre: readonly Written[],
    private readonly scales: ArrayLike<number>,
    readonly radius: number,
  ) {
    centre.forEach((number, variable) => {
      const value = discOf(number);
      const range = grown(value, multiplyUp(scales[variable], radius));
      this.atCentre.push(value, mirrored(value));
      this.anywhere.push(range, mirrored(range));
    });
  }

  /** Of a part of a polynomial; for `abs`, of the squared modulus. */
  linearise(terms: Terms, part: Row['part']): Linearisation {
    let value = disc(0);
    for (const term of terms) value = plus(value, this.productOf(term, this.atCentre));
    const slopes = this.slopesOf(terms);
    if (part !== 'abs') {
      slopes.forEach((slope, coordinate) => slopes.set(coordinate, partOfDisc(slope, part)));
      return { value: partOfDisc(value, part), slopes };
    }
    // The slope of |p|^2 is 2 Re(conj(p) p').
    const factor = times(disc(2), mirrored(grown(value, this.variationOf(slopes))));
    slopes.forEach((slope, coordinate) => slopes.set(coordinate, partOfDisc(times(factor, slope), 're')));
    return { value: partOfDisc(times(value, mirrored(value)), 're'), slopes };
  }

  /** A quick test, with no slopes, that a row's value is strictly between its bounds throughout the ball. */
  isWellInside(row: Row): boolean {
    let range = disc(0);
    for (let t = 0; t < row.body.length; t++) range = plus(range, this.productOf(row.body[t], this.anywhere));
    if (row.part === 'abs') range = times(range, mirrored(range));
    const value = partOfDisc(range, row.part === 'im' ? 'im' : 're');
    return sidesOf(row).every((side) => {
      const excess = excessOver(value, { row, sign: side === 'lower' ? 1 : -1, limit: limitOf(row, side) });
      return excess.re > excess.radius;
    });
  }

  /** Of the excess of a side, in doubles. */
  excess(side: RowSide, { value, slopes } = this.linearise(side.row.body, side.row.part)): Linearisation {
    const excess = excessOver(value, side);
    if (side.sign === 1) return { value: excess, slopes };
    const negated = new Map<number, Disc>();
    slopes.forEach((slope, coordinate) => negated.set(coordinate, signed(slope, -1)));
    return { value: excess, slopes: negated };
  }

  /** The excess of a side as a polynomial in the variables that move. */
  reducedExcess(side: RowSide): RealSum {
    return excessOf(side, (variable) => (this.scales[variable] === 0 ? this.centre[variable] : undefined), this.kinds);
  }

  /** The excess of a side at the centre. */
  exactExcess(side: RowSide): Written {
    return this.exactValue(excessOf(side, (variable) => this.centre[variable], this.kinds).terms);
  }

  /** The real part at the centre, in fractions wherever the coefficients are exact. */
  exactValue(terms: Terms): Written {
    return partOf(valueAt(terms, this.centre), 're');
  }

  /** The most by which a function with these slopes differs from its value at the centre, by the mean value theorem. */
  variationOf(slopes: Linearisation['slopes']): number {
    let norm = 0;
    for (const slope of slopes.values()) norm = hypotUp(norm, reachOf(slope));
    return multiplyUp(norm, this.radius);
  }

  /** Whether the function is certainly not negative in the ball. */
  isNonnegative({ value, slopes }: Linearisation): boolean {
    return value.re < Infinity && value.re >= addUp(value.radius, this.variationOf(slopes));
  }

  private slopesOf(terms: Terms): Map<number, Disc> {
    const slopes = new Map<number, Disc>();
    const add = (coordinate: number, slope: Disc): void => {
      const known = slopes.get(coordinate);
      slopes.set(coordinate, known === undefined ? slope : plus(known, slope));
    };
    for (const term of terms) {
      for (let place = 0; place < term.monomial.length; place++) {
        const symbol = term.monomial[place];
        const variable = variableOf(symbol);
        if (this.scales[variable] === 0) continue;
        const slope = times(this.productOf(term, this.anywhere, place), disc(this.scales[variable]));
        add(symbolOf(variable), slope);
        if (this.kinds[variable] !== 'complex') continue;
        // Along the imaginary axis a variable changes by i, and its conjugate by -i.
        const turn = isConjugated(symbol) ? -1 : 1;
        add(symbolOf(variable) + 1, disc(-turn * slope.im, turn * slope.re, slope.radius));
      }
    }
    return slopes;
  }

  private productOf(term: Term, values: readonly Disc[], omitted = -1): Disc {
    const { monomial } = term;
    spend(OPERATIONS_PER_PRODUCT * (1 + monomial.length));
    let result = discOf(term);
    for (let place = 0; place < monomial.length; place++) {
      if (place !== omitted) result = times(result, values[monomial[place]]);
    }
    return result;
  }
}
