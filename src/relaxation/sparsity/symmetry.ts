import {
  conjugateMonomial,
  isConjugated,
  symbolOf,
  variableOf,
  type Kinds,
  type Monomial,
} from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { mapEntries } from '../../problem/matrix.js';
import type { Fact } from '../facts.js';
import { rowPhases } from '../matrices.js';
import { addMultiple, Lattice, type IntegerVector } from './lattice.js';

/** How a monomial changes under the symmetries. Monomials of one grade change alike. */
export type Grade = string;

export const INVARIANT: Grade = '';

/**
 * The changes of phase and sign that leave a problem as it is. A monomial's exponents, those of conjugates counted
 * negative, form a vector; the vectors of the problem's monomials span a lattice; and a grade is a class modulo that
 * lattice. Averaging over the symmetries makes every moment of another grade than `INVARIANT` vanish.
 */
export class Symmetry {
  /** Union-find over the variables, and one more node for "does not change". It spares the lattice most vectors. */
  private readonly parent: Int32Array;
  private readonly symbolGrades = new Map<number, Grade>();
  private readonly unchanging: number;
  private readonly lattice = new Lattice();

  private constructor(private readonly kinds: Kinds) {
    this.unchanging = kinds.length;
    this.parent = Int32Array.from({ length: kinds.length + 1 }, (_, node) => node);
  }

  static none(kinds: Kinds): Symmetry {
    const symmetry = new Symmetry(kinds);
    symmetry.parent.fill(symmetry.unchanging);
    return symmetry;
  }

  static of(kinds: Kinds, objective: Terms, facts: readonly Fact[]): Symmetry {
    const symmetry = new Symmetry(kinds);
    const others: Monomial[] = [];
    const keep = (monomial: Monomial): void => {
      if (!symmetry.joinIfSimple(monomial)) others.push(monomial);
    };
    for (const { monomial } of objective) keep(monomial);
    for (const { kind, body, matrix } of facts) {
      if (matrix !== undefined) {
        const phases = rowPhases(matrix, kinds);
        mapEntries(matrix, (entry, i, j) => {
          for (const { monomial } of entry) keep([...conjugateMonomial(phases[i], kinds), ...monomial, ...phases[j]]);
        });
        continue;
      }
      // A modulus stays the same as long as all its terms turn together.
      const offset = kind === 'disc' && body.length > 0 ? conjugateMonomial(body[0].monomial, kinds) : undefined;
      // Beside a term |z|^2, which never turns, no other may.
      const turns = offset !== undefined && !(offset.length === 2 && (offset[0] ^ 1) === offset[1]);
      for (let t = 0; t < body.length; t++) keep(turns ? body[t].monomial.concat(offset) : body[t].monomial);
    }
    kinds.forEach((kind, variable) => {
      if (kind === 'binary') symmetry.join(variable, symmetry.unchanging);
      else if (kind !== 'complex' && symmetry.rootOf(variable) !== symmetry.unchanging)
        others.push([symbolOf(variable), symbolOf(variable)]);
    });
    for (const monomial of others) symmetry.lattice.insert(symmetry.exponents(monomial));
    return symmetry;
  }

  /** The symbols need not be in order. */
  grade(monomial: Monomial): Grade {
    if (monomial.length !== 1) return this.reducedGrade(monomial);
    // The variables of a group have one grade.
    const symbol = symbolOf(this.rootOf(variableOf(monomial[0]))) + Number(isConjugated(monomial[0]));
    if (!this.symbolGrades.has(symbol)) this.symbolGrades.set(symbol, this.reducedGrade(monomial));
    return this.symbolGrades.get(symbol)!;
  }

  private reducedGrade(monomial: Monomial): Grade {
    const vector = this.exponents(monomial);
    this.lattice.reduce(vector);
    return [...vector].sort((a, b) => a[0] - b[0]).join(';');
  }

  /** The groups of complex variables that can be turned together through any angle. */
  freePhases(): number[][] {
    const tied = this.lattice.support().add(this.unchanging);
    const groups = new Map<number, number[]>();
    this.kinds.forEach((kind, variable) => {
      const root = this.rootOf(variable);
      if (kind !== 'complex' || tied.has(root)) return;
      if (!groups.has(root)) groups.set(root, []);
      groups.get(root)!.push(variable);
    });
    return [...groups.values()];
  }

  /** Records that z, or z conj(w), is invariant. */
  private joinIfSimple(monomial: Monomial): boolean {
    if (monomial.length === 1) this.join(variableOf(monomial[0]), this.unchanging);
    else if (monomial.length === 2 && isConjugated(monomial[0]) !== isConjugated(monomial[1])) {
      this.join(variableOf(monomial[0]), variableOf(monomial[1]));
    } else return monomial.length === 0 || this.cancels(monomial);
    return true;
  }

  private cancels(monomial: Monomial): boolean {
    // Most monomials lie in one group, and need no table.
    let charge = 0;
    for (let k = 0; k < monomial.length; k++) {
      if (this.rootOf(variableOf(monomial[k])) !== this.rootOf(variableOf(monomial[0])))
        return this.exponents(monomial).size === 0;
      charge += isConjugated(monomial[k]) ? -1 : 1;
    }
    return charge === 0 || this.rootOf(variableOf(monomial[0])) === this.unchanging;
  }

  private exponents(monomial: Monomial): IntegerVector {
    const vector: IntegerVector = new Map();
    for (const symbol of monomial) {
      const root = this.rootOf(variableOf(symbol));
      if (root !== this.unchanging) addMultiple(vector, isConjugated(symbol) ? -1 : 1, [[root, 1]]);
    }
    return vector;
  }

  private join(a: number, b: number): void {
    const rootA = this.rootOf(a);
    const rootB = this.rootOf(b);
    this.parent[Math.min(rootA, rootB)] = Math.max(rootA, rootB);
  }

  private rootOf(node: number): number {
    const { parent } = this;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  }
}
