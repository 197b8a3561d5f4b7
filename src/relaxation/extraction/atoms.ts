import { Complex } from 'complex.js';
import {
  conjugateSymbolOf,
  type Monomial,
  multiplyMonomials,
  ONE,
  symbolOf,
  variableOf,
} from '../../algebra/monomial.js';
import { type Assignment, roundMoments } from './rounding.js';
import { type FreePhases, type MomentClique, type Moments, type MomentSource, pairOf, ZERO } from './source.js';
import { spanningSets, splitMoments } from './splitting.js';

/** The most points that extraction returns. */
export const MOST_POINTS = 64;
/** Each costs a local solve, and is wasted where the relaxation is not exact. */
const MOST_GUESSES = 6;

/** Misfits of moments to a point, relative to the sizes of the variables: one that ends the search, and the most. */
const EXACT_MISFIT = 1e-7;
const LARGEST_MISFIT = 1e-2;
/** More atoms always fit a little better. They are believed only if they fit this many times better. */
const CONVINCING_GAIN = 30;
/** Pivots of lower degree are preferred by this factor a degree, since their moments are more accurate. */
const DEGREE_PENALTY = 1.5;

/** The points of one clique at which its moments are concentrated. */
export class CliqueAtoms {
  private readonly moment: Moments = (monomial) => this.source.moment(monomial);
  private readonly variables: readonly number[];
  private readonly sizes: ReadonlyMap<number, number>;

  constructor(
    private readonly source: MomentSource,
    private readonly phases: FreePhases,
    private readonly clique: MomentClique,
    private readonly mostAtoms: number,
  ) {
    this.variables = clique.variables.toSorted((a, b) => a - b);
    const square = (variable: number): number => source.moment(pairOf(variable, variable, source.kinds))?.re ?? 0;
    this.sizes = new Map(this.variables.map((variable) => [variable, Math.sqrt(Math.max(1, square(variable)))]));
  }

  /** Where the moments are not those of a few points, the nearest to points that splitting them gave, if any. */
  find(): Assignment[] {
    let best: { atoms: Assignment[]; misfit: number } = { atoms: [], misfit: Infinity };
    const guesses: { atom: Assignment; misfit: number }[] = [];
    for (const parts of this.decompositions()) {
      const fits = parts.map((part) => {
        const atom = this.pointOf(part);
        return { atom, misfit: this.misfit(part, atom) };
      });
      const misfit = Math.max(...fits.map((fit) => fit.misfit));
      if (misfit < LARGEST_MISFIT && misfit < best.misfit / CONVINCING_GAIN)
        best = { atoms: fits.map(({ atom }) => atom), misfit };
      if (best.misfit < EXACT_MISFIT) break;
      if (parts.length > 1) guesses.push(...fits.filter((fit) => !Number.isNaN(fit.misfit)));
    }
    const atoms = best.atoms.length > 0 ? best.atoms : this.signedCopies();
    if (atoms.length > 0) return atoms;
    return guesses
      .sort((a, b) => a.misfit - b.misfit)
      .slice(0, MOST_GUESSES)
      .map(({ atom }) => atom);
  }

  /**
   * Ways to read the moments as a sum of atoms, from the lowest degree up. Where the moment matrix of order t + 1 is a
   * flat extension of that of order t, the monomials of degree t at most give the true one.
   */
  private *decompositions(): Generator<Moments[]> {
    const { moment } = this;
    const { kinds } = this.source;
    yield [moment];
    const sizeOf = (monomial: Monomial): number =>
      monomial.reduce((size, symbol) => size * DEGREE_PENALTY * this.sizes.get(variableOf(symbol))!, 1);
    const grades = new Map<string, Monomial[]>([['', [ONE]]]);
    let newest = [ONE];
    for (let degree = 1; degree < this.clique.order; degree++) {
      newest = newest.flatMap((monomial) => this.extensions(monomial));
      for (const monomial of newest) {
        const grade = this.phases.gradeOf(monomial);
        grades.set(grade, [...(grades.get(grade) ?? []), monomial]);
      }
      for (const basis of grades.values()) {
        for (const span of spanningSets(basis, moment, kinds, sizeOf, this.mostAtoms)) {
          const parts = span.length > 1 ? splitMoments(moment, span, this.separators(), kinds) : [];
          if (parts.length > 0) yield parts;
        }
      }
    }
  }

  /** The monomials of the basis that are one degree higher and begin with this one. */
  private extensions(monomial: Monomial): Monomial[] {
    const { kinds, conjugates } = this.source;
    return this.variables
      .flatMap((v) => (conjugates && kinds[v] === 'complex' ? [symbolOf(v), conjugateSymbolOf(v)] : [symbolOf(v)]))
      .filter((symbol) => symbol >= (monomial.at(-1) ?? 0))
      .map((symbol) => multiplyMonomials(monomial, [symbol], kinds))
      .filter((product) => product.length > monomial.length);
  }

  /** Monomials whose values tell apart any two points that are not rotations of each other. */
  private separators(): Monomial[] {
    return this.variables.flatMap((i) =>
      this.isFree(i) ? this.partnersOf(i).map((j) => pairOf(i, j, this.source.kinds)) : [[symbolOf(i)]],
    );
  }

  private isFree(variable: number): boolean {
    return this.phases.groupOf(variable) !== undefined;
  }

  /** The variables from `i` on whose product with conj(z_i) no rotation changes. */
  private partnersOf(i: number): number[] {
    return this.variables.filter((j) => j >= i && this.phases.groupOf(j) === this.phases.groupOf(i));
  }

  private pointOf(moment: Moments): Assignment {
    const free = this.variables.filter((variable) => this.isFree(variable));
    const { values } = roundMoments(moment, [free], this.source.kinds);
    for (const variable of this.variables) {
      if (this.isFree(variable)) continue;
      const { re, im } = moment([symbolOf(variable)]) ?? ZERO;
      values.set(variable, { re, im: this.source.kinds[variable] === 'complex' ? im : 0 });
    }
    return values;
  }

  /** A free phase hides a spread of |z| from the second moments, so the fourth are compared too. */
  private misfit(moment: Moments, point: Assignment): number {
    const { kinds } = this.source;
    let worst = this.secondMomentMisfit(moment, point);
    for (const variable of this.variables) {
      const square = pairOf(variable, variable, kinds);
      if (moment(square) === undefined) return Infinity;
      const fourth = this.isFree(variable) ? moment(multiplyMonomials(square, square, kinds)) : undefined;
      if (fourth === undefined) continue;
      const error = fourth.re - new Complex(point.get(variable)!).abs() ** 4;
      worst = Math.max(worst, Math.abs(error) / this.sizes.get(variable)! ** 4);
    }
    return worst;
  }

  private secondMomentMisfit(moment: Moments, point: Assignment): number {
    let worst = 0;
    for (const i of this.variables) {
      const conjugate = new Complex(point.get(i)!).conjugate();
      for (const j of this.partnersOf(i)) {
        const value = moment(pairOf(i, j, this.source.kinds));
        if (value === undefined) continue;
        const error = conjugate.mul(point.get(j)!).sub(value).abs();
        worst = Math.max(worst, error / (this.sizes.get(i)! * this.sizes.get(j)!));
      }
    }
    return worst;
  }

  /**
   * Under a sign symmetry the moment matrix of order 1 is never flat, since the first moments vanish. Its second
   * moments may still be those of x and -x, for each set of variables that changes sign on its own.
   */
  private signedCopies(): Assignment[] {
    const { moment } = this;
    const { kinds } = this.source;
    const { values, unpinned } = roundMoments(moment, [this.variables], kinds);
    const isVisible = (variable: number): boolean => new Complex(values.get(variable)!).abs() ** 2 > LARGEST_MISFIT;
    const flips = unpinned.filter((set) => !set.some((variable) => this.isFree(variable)) && set.some(isVisible));
    const flipOf = new Map(flips.flatMap((set) => set.map((variable) => [variable, set])));
    const unaffected: Moments = (monomial) =>
      flipOf.get(variableOf(monomial[0])) === flipOf.get(variableOf(monomial.at(-1)!)) ? moment(monomial) : undefined;
    const pinned = this.variables.filter((variable) => !flipOf.has(variable) && !this.isFree(variable));
    for (const variable of pinned) values.set(variable, moment([symbolOf(variable)]) ?? ZERO);
    if (!(this.secondMomentMisfit(unaffected, values) < LARGEST_MISFIT)) return [];

    let copies = [values];
    for (const set of flips) copies = [...copies, ...copies.map((copy) => negated(copy, set))].slice(0, MOST_POINTS);
    return copies;
  }
}

function negated(point: Assignment, variables: readonly number[]): Assignment {
  const copy = new Map(point);
  for (const variable of variables) copy.set(variable, new Complex(point.get(variable)!).neg());
  return copy;
}
