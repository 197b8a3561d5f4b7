import { isConjugated, monomialKey, variableOf, type Monomial, type MonomialKey } from '../../algebra/monomial.js';
import type { Memory } from '../ipm/memory.js';
import type { RealFunction } from './constraint.js';

const SHAPE_CODES = { plain: 0, norm: 1, phase: 2 };

/** The sizes of a list of functions of x, and of the patterns of their derivatives. */
export interface Functions {
  readonly count: number;
  readonly variableCount: number;
  readonly jacobianCount: number;
  readonly hessianCount: number;
}

/**
 * Hands the functions to the kernels, as flat arrays: see assembly/functions.ts. `columnOf` gives the place in x of
 * each coordinate, and `isAngle` has 1 or 0 for each place.
 */
export function defineFunctions(
  { arena, kernels }: Memory,
  functions: readonly RealFunction[],
  columnOf: Int32Array,
  isAngle: readonly number[],
): Functions {
  const list = new AtomList(columnOf);
  const [starts, atoms, coefficients]: number[][] = [[0], [], []];
  for (const { parts } of functions) {
    for (let k = 0; k < 2; k++) {
      for (const { monomial, re, im } of parts[k] ?? []) {
        atoms.push(list.numberOf(monomial));
        coefficients.push(re, im);
      }
      starts.push(atoms.length);
    }
  }
  kernels.defineAtoms(
    isAngle.length,
    arena.storeIntegers(isAngle),
    list.starts.length - 1,
    arena.storeIntegers(list.starts),
    arena.storeIntegers(list.columns),
    arena.storeIntegers(list.powers),
  );
  kernels.defineFunctions(
    functions.length,
    arena.storeIntegers(functions.map(({ shape }) => SHAPE_CODES[shape])),
    arena.storeDoubles(functions.map(({ floor }) => floor ?? 0)),
    arena.storeIntegers(starts),
    arena.storeIntegers(atoms),
    arena.storeDoubles(coefficients),
  );
  return {
    count: functions.length,
    variableCount: isAngle.length,
    jacobianCount: arena.read('jacobianCount'),
    hessianCount: arena.read('hessianCount'),
  };
}

/** Collects the distinct monomials of a program. */
class AtomList {
  /** The factors of atom a are those from starts[a] up to starts[a + 1]. */
  readonly starts = [0];
  readonly columns: number[] = [];
  /** The factor is x^power, or for an angle e^(i power x). */
  readonly powers: number[] = [];
  private readonly numbers = new Map<MonomialKey, number>();

  /** `columnOf` gives the place in x of each coordinate. */
  constructor(private readonly columnOf: Int32Array) {}

  numberOf(monomial: Monomial): number {
    const key = monomialKey(monomial);
    let atom = this.numbers.get(key);
    if (atom !== undefined) return atom;
    this.numbers.set(key, (atom = this.starts.length - 1));
    monomial.forEach((symbol, i) => {
      if (i === 0 || symbol !== monomial[i - 1]) {
        this.columns.push(this.columnOf[variableOf(symbol)]);
        this.powers.push(0);
      }
      this.powers[this.powers.length - 1] += isConjugated(symbol) ? -1 : 1;
    });
    this.starts.push(this.columns.length);
    return atom;
  }
}
