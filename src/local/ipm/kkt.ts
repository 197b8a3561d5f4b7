import { KEEP_SIGNS } from '../../linalg/ldl.js';
import type { Memory } from './memory.js';

/** The matrix [[H + diag(d), J'], [J, -diag(e)]] of the Newton equations: see assembly/kkt.ts. */
export class KktSystem {
  /** The memory must hold the functions. */
  constructor(
    private readonly memory: Memory,
    isInequality: readonly number[],
  ) {
    memory.kernels.analyseKkt(memory.arena.storeIntegers(isInequality));
    memory.kernels.prepareRefinement();
    memory.arena.expectWork(memory.arena.kernels.factorisationCost());
  }

  /**
   * `diagonal` is d, then -e. The arrays must stay as they are until the last solve. Returns how many more negative
   * eigenvalues there are than at a minimum, which has one for each row of J.
   */
  factor(hessian: Float64Array, jacobian: Float64Array, diagonal: Float64Array): number {
    this.memory.arena.setPivotRule(KEEP_SIGNS);
    return this.memory.kernels.factorKkt(hessian, jacobian, diagonal);
  }

  /** Solves with iterative refinement, and returns the residual's size relative to that of the right side. */
  solve(rhs: Float64Array, solution: Float64Array): number {
    return this.memory.kernels.solveKkt(rhs, solution);
  }
}
