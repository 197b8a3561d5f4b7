import { sizeOf } from '../ranges.js';
import type { BranchingRule, Disjunction } from './branching-rule.js';

/** A mean this close to a whole number counts as one. */
const INTEGRALITY = 1e-4;

/** Splits on the binary or integer variable that is furthest from a whole number. */
export const mostFractional: BranchingRule = {
  choose({ model, structure, mean }) {
    let [choice, furthest]: [Disjunction | undefined, number] = [undefined, INTEGRALITY];
    for (const variable of structure.discrete) {
      const quantity = sizeOf(model, variable);
      const value = mean(quantity.terms)?.re ?? 0;
      const distance = Math.abs(value - Math.round(value));
      if (distance > furthest)
        [choice, furthest] = [{ quantity, below: Math.floor(value), above: Math.ceil(value) }, distance];
    }
    return choice;
  },
};
