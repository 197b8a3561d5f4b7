import { isEquation } from '../problem/binding.js';
import type { Limits } from '../problem/limits.js';
import type { Row } from '../problem/model.js';
import type { NetworkLayout } from './layout.js';
import { qualifiedName } from './names.js';

/** Beside 1 for a per unit of power. A voltage band is narrow, and an output that is fixed is often a condenser's. */
const FIRM = 20;

/** The rows of PV/PQ switching hold these limits as their coefficients. */
const LIMITS_OF_RULES = new Map([
  ['hold_up', 'voltage'],
  ['hold_down', 'voltage'],
  ['switch_up', 'limit_Qg'],
  ['switch_down', 'limit_Qg'],
]);

/** Two equal limits make an equation, but to the owner of the equipment they are limits like any other. */
export function networkLimits({ attributions }: NetworkLayout): Limits {
  const roleOf = ({ name }: Row): string => attributions.constraints.get(name)?.role ?? '';
  return {
    isLimit: (row) => !isEquation(row) || /^(voltage$|angle$|limit_)/.test(roleOf(row)),
    firmness(row) {
      if (attributions.constraints.get(row.name)?.isAuxiliary) return Infinity;
      return isEquation(row) || roleOf(row) === 'voltage' ? FIRM : 1;
    },
    blame({ name }) {
      const { role = '', id, label } = attributions.constraints.get(name) ?? {};
      const limit = qualifiedName(LIMITS_OF_RULES.get(role) ?? '', id, label);
      return attributions.constraints.has(limit) ? limit : name;
    },
  };
}
