import {
  compareMonomials,
  conjugateMonomial,
  monomialKey,
  multiplyMonomials,
  ONE,
  type Kinds,
  type Monomial,
  type MonomialKey,
} from '../../algebra/monomial.js';
import { constantTerms, multiplyTerms, realPartTerms, type Terms } from '../../algebra/terms.js';
import type { Fact } from '../facts.js';
import { isMatrixFact, matrixOf, rowPhases } from '../matrices.js';
import { INVARIANT, type Grade, type Symmetry } from '../sparsity/symmetry.js';

/**
 * A PSD matrix of the relaxation, with entries L(g conj(u) v) for u, v in the basis and g the product of the facts:
 * a moment matrix if there are none, else a localizing matrix. With a `matrix` G, the basis is cut into one part
 * for each row of G, and g has the further factor G_ij between parts i and j.
 */
export interface Block {
  readonly facts: readonly Fact[];
  readonly matrix?: { readonly fact: Fact; readonly sizes: readonly number[] };
  readonly basis: readonly Monomial[];
  /** For a basis that holds its own conjugates: the positions in its real form that are left out of the matrix. */
  readonly omitted?: ReadonlySet<number>;
}

/** The equations L(h m) = 0 for an equality h and each multiplier m, one of every conjugate pair. */
export interface ZeroBlock {
  readonly fact: Fact;
  readonly multipliers: readonly Monomial[];
}

const UNIT_BASIS = [ONE];
const UNIT_DISC_BASIS = [ONE, ONE];
const UNIT_DISC_SIZES = [1, 1];

export const isMomentBlock = (block: Block): boolean => block.facts.length === 0 && block.matrix === undefined;

/** g, expanded with its conjugate terms. */
export function weightOf(facts: readonly Fact[], kinds: Kinds): Terms {
  return facts.reduce(
    (product, { body }) => multiplyTerms(product, realPartTerms(body, kinds), kinds),
    constantTerms(1),
  );
}

export const entryMonomial = (u: Monomial, v: Monomial, kinds: Kinds): Monomial =>
  multiplyMonomials(conjugateMonomial(u, kinds), v, kinds);

/** Of a monomial and its conjugate, the one that stands for both. */
export function canonicalMonomial(monomial: Monomial, kinds: Kinds): Monomial {
  const conjugate = conjugateMonomial(monomial, kinds);
  return compareMonomials(monomial, conjugate) <= 0 ? monomial : conjugate;
}

/**
 * The position of each monomial's conjugate, if the basis holds them all. Such a basis has a real form, which makes
 * its matrix real: of a pair, the earlier position stands for the real part of its monomial, the later for the
 * imaginary part of that same monomial.
 */
export function conjugatePositions(basis: readonly Monomial[], kinds: Kinds): number[] | undefined {
  const positionOf = new Map(basis.map((monomial, position) => [monomialKey(monomial), position]));
  const mirror = basis.map((monomial) => positionOf.get(monomialKey(conjugateMonomial(monomial, kinds))) ?? -1);
  return mirror.includes(-1) ? undefined : mirror;
}

/** Collects the blocks of a relaxation, each split by the grades of its basis. */
export class BlockSet {
  blocks: Block[] = [];
  zeros: ZeroBlock[] = [];
  private readonly grades = new Map<MonomialKey, Grade>();

  constructor(
    readonly kinds: Kinds,
    private readonly symmetry: Symmetry,
  ) {}

  /** Adds the matrix of the product of some inequalities, or with none a moment matrix. */
  addMatrix(facts: readonly Fact[], basis: readonly Monomial[]): void {
    for (const part of this.withoutMirrors(this.splitByGrade(basis))) {
      const saysNothing = facts.length === 0 && part.length === 1 && part[0].length === 0;
      if (!saysNothing) this.blocks.push({ facts, basis: part });
    }
  }

  /** Adds the localizing matrix of a fact of any kind. */
  addLocalizer(fact: Fact, basis: readonly Monomial[] = UNIT_BASIS): void {
    if (fact.kind === 'zero') this.zeros.push({ fact, multipliers: this.invariantProducts(basis) });
    else if (isMatrixFact(fact)) this.addMatrixLocalizer(fact, basis);
    else if (basis === UNIT_BASIS) this.blocks.push({ facts: [fact], basis });
    else this.addMatrix([fact], basis);
  }

  /** Adds the product of two facts that are not equations, the first of them an inequality. */
  addProduct(inequality: Fact, other: Fact): void {
    if (inequality.matrix && !isMatrixFact(other)) return this.addProduct(other, inequality);
    if (!isMatrixFact(other)) return void this.blocks.push({ facts: [inequality, other], basis: UNIT_BASIS });
    const sizes = other.matrix?.map(() => 1) ?? UNIT_DISC_SIZES;
    this.blocks.push({ facts: [inequality], matrix: { fact: other, sizes }, basis: sizes.map(() => ONE) });
  }

  /** The localizing matrix of Henrion and Lasserre (2006): G in place of g, with the basis once for each of its rows. */
  private addMatrixLocalizer(fact: Fact, basis: readonly Monomial[]): void {
    if (fact.kind === 'disc' && basis === UNIT_BASIS && this.gradeOf(fact.body[0]?.monomial ?? ONE) === INVARIANT) {
      this.blocks.push({ facts: [], matrix: { fact, sizes: UNIT_DISC_SIZES }, basis: UNIT_DISC_BASIS });
      return;
    }
    const matrix = matrixOf(fact, this.kinds);
    const parts = [...this.splitByGrade(basis).values()];
    const byGrade = new Map<Grade, Monomial[][]>();
    for (const [row, phase] of [...rowPhases(matrix, this.kinds).entries()].reverse()) {
      for (const part of parts) {
        const grade = this.symmetry.grade([...conjugateMonomial(phase, this.kinds), ...part[0]]);
        if (!byGrade.has(grade))
          byGrade.set(
            grade,
            matrix.map(() => []),
          );
        byGrade.get(grade)![row] = part;
      }
    }
    const isPositive = (terms: Terms): boolean => terms.every(({ monomial, re }) => monomial.length === 0 && re >= 0);
    for (const bases of byGrade.values()) {
      const [row, other] = bases.flatMap((part, at) => (part.length > 0 ? [at] : []));
      // A positive multiple of a moment matrix says nothing new.
      if (other === undefined && isPositive(matrix[row][row])) continue;
      this.blocks.push({ facts: [], matrix: { fact, sizes: bases.map(({ length }) => length) }, basis: bases.flat() });
    }
  }

  private invariantProducts(basis: readonly Monomial[]): readonly Monomial[] {
    if (basis === UNIT_BASIS) return basis;
    const products = new Map<MonomialKey, Monomial>();
    for (const part of this.splitByGrade(basis).values()) {
      part.forEach((u, position) => {
        for (const v of part.slice(position)) {
          const product = canonicalMonomial(entryMonomial(u, v, this.kinds), this.kinds);
          products.set(monomialKey(product), product);
        }
      });
    }
    return [...products.values()];
  }

  splitByGrade(basis: readonly Monomial[]): Map<Grade, Monomial[]> {
    const parts = new Map<Grade, Monomial[]>();
    for (const monomial of basis) {
      const grade = this.gradeOf(monomial);
      if (!parts.has(grade)) parts.set(grade, []);
      parts.get(grade)!.push(monomial);
    }
    return parts;
  }

  /** A part whose basis is the conjugate of an earlier part's has the conjugate matrix, and adds nothing. */
  private withoutMirrors(parts: Map<Grade, Monomial[]>): Monomial[][] {
    const kept = new Map<Grade, Monomial[]>();
    for (const [grade, part] of parts) {
      const mirror = kept.get(this.gradeOf(conjugateMonomial(part[0], this.kinds)));
      const keys = new Set(mirror?.map(monomialKey));
      if (!part.every((monomial) => keys.has(monomialKey(conjugateMonomial(monomial, this.kinds)))))
        kept.set(grade, part);
    }
    return [...kept.values()];
  }

  private gradeOf(monomial: Monomial): Grade {
    const key = monomialKey(monomial);
    let grade = this.grades.get(key);
    if (grade === undefined) this.grades.set(key, (grade = this.symmetry.grade(monomial)));
    return grade;
  }
}
