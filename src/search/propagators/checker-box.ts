import { NO_COMBINATION } from '../../prover/ledger.js';
import { DIRECTIONS, sizeOf } from '../ranges.js';
import type { Propagator } from './propagator.js';

/** The bounds that the checker derives become limits, which cuts can cite. */
export const checkerBox: Propagator = {
  *propose({ model, structure, ranges, ledger }) {
    const { lower, upper } = ledger.checker.box;
    for (const variable of structure.variables) {
      const quantity = sizeOf(model, variable);
      for (const direction of DIRECTIONS) {
        const isFinite = Number.isFinite((direction === 1 ? lower : upper)[variable]);
        if (isFinite && ranges.get(quantity, direction) === undefined)
          yield { quantity, direction, combination: NO_COMBINATION, isImplied: true };
      }
    }
  },
};
