import type { Polynomial } from '../algebra/polynomial.js';
import { UNBOUNDED, type Sides } from '../algebra/relation.js';
import { isZero, type Written } from '../algebra/written.js';
import type { Copy, NetworkCopy } from './copy.js';
import type { ElementContext } from './element.js';
import { limitsOf, squared, widthOf } from './per-unit.js';

interface Regulator extends Sides {
  readonly reactivePower: Polynomial;
  readonly context: ElementContext;
}

const AUXILIARY = { isAuxiliary: true };

/** The voltage may move `down` only with every unit at its upper reactive limit, and `up` only at the lower. */
const DIRECTIONS = [
  { name: 'down', sign: 1, limit: 'upper' },
  { name: 'up', sign: -1, limit: 'lower' },
] as const;

/**
 * PV/PQ switching, with the binaries of Sliwak et al. (2019). Their third binary, for a voltage that is held, is
 * 1 - up - down; and up + down <= 1 follows from the reactive limits.
 */
export function addSwitching(base: NetworkCopy, copy: Copy): void {
  for (const [bus, { voltage, contributions }] of copy.buses) {
    const regulators = contributions.flatMap(({ id, contribution: { regulation } }) => {
      if (!regulation) return [];
      const unit = { ...limitsOf(regulation), reactivePower: regulation.reactivePower, context: copy.contextFor(id) };
      return isZero(widthOf(unit)) ? [] : [unit];
    });
    if (regulators.length === 0) continue;
    const largestMove = contributions
      .flatMap(({ contribution: { voltageLimits } }) =>
        voltageLimits ? widthOf(squared(limitsOf(voltageLimits))) : [],
      )
      .reduce((least, move) => (move.re < least.re ? move : least), UNBOUNDED.upper);
    if (isZero(largestMove)) continue;
    const drop = base.variable('V', bus).abs2().sub(voltage.abs2());
    switchBus(copy.contextFor(bus), drop, largestMove, regulators);
  }
}

/** `drop` and `largestMove` are in the squared magnitude. */
function switchBus(context: ElementContext, drop: Polynomial, largestMove: Written, regulators: Regulator[]): void {
  const isReachable = (limit: 'lower' | 'upper'): boolean =>
    regulators.every((unit) => Number.isFinite(unit[limit].re));
  if (!isReachable('lower') && !isReachable('upper')) return context.subjectTo('hold', drop.eq(0), AUXILIARY);
  for (const { name, sign, limit } of DIRECTIONS) {
    const move = drop.mul(sign);
    if (!isReachable(limit)) {
      context.subjectTo(`hold_${name}`, move.le(0), AUXILIARY);
      continue;
    }
    const isSwitched = context.binary(name);
    context.startAt(isSwitched, 0);
    context.subjectTo(`hold_${name}`, unlessSet(isSwitched, move, largestMove).le(0), AUXILIARY);
    for (const unit of regulators) {
      const reserve = unit.reactivePower.sub(unit[limit]).mul(-sign);
      const isHeld = isSwitched.neg().add(1);
      unit.context.subjectTo(`switch_${name}`, unlessSet(isHeld, reserve, widthOf(unit)).le(0), AUXILIARY);
    }
  }
}

/** Is at most 0 exactly when the flag is 1 or the value, which cannot pass `most`, is at most 0. */
function unlessSet(flag: Polynomial, value: Polynomial, most: Written): Polynomial {
  return value.sub(most.re < Infinity ? flag.mul(most) : flag.mul(value));
}
