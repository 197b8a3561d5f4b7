import { isEquation } from '../problem/binding.js';
import type { Limits } from '../problem/limits.js';
import type { Row } from '../problem/model.js';
import type { NetworkLayout } from './layout.js';

/** Beside 1 for a per unit of power. A voltage band is narrow, and an output that is fixed is often a condenser's. */
const FIRM = 20;

/** Two equal limits make an equation, but to the owner of the equipment they are limits like any other. */
export function networkLimits({ attributions }: NetworkLayout): Limits {
  const roleOf = ({ name }: Row): string => attributions.constraints.get(name)?.role ?? '';
  return {
    isLimit: (row) => !isEquation(row) || /^(voltage$|angle$|limit_)/.test(roleOf(row)),
    firmness: (row) =>
      isEquation(row) || roleOf(row) === 'voltage' || attributions.constraints.get(row.name)?.isAuxiliary ? FIRM : 1,
  };
}
