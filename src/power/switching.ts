import type { Polynomial } from '../algebra/polynomial.js';
import type { Copy, NetworkCopy } from './copy.js';
import type { ElementContext, Regulation } from './element.js';

interface Regulator extends Regulation {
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
    const regulators = contributions.flatMap(({ id, contribution: { regulation } }) =>
      regulation && regulation.lower < regulation.upper ? [{ ...regulation, context: copy.contextFor(id) }] : [],
    );
    const limits = contributions.flatMap(({ contribution }) => contribution.voltageLimits ?? []);
    const largestMove = Math.min(...limits.map(({ lower, upper }) => upper ** 2 - lower ** 2));
    if (regulators.length === 0 || largestMove === 0) continue;
    const drop = base.variable('V', bus).abs2().sub(voltage.abs2());
    switchBus(copy.contextFor(bus), drop, largestMove, regulators);
  }
}

/** `drop` and `largestMove` are in the squared magnitude. */
function switchBus(context: ElementContext, drop: Polynomial, largestMove: number, regulators: Regulator[]): void {
  const isReachable = (limit: 'lower' | 'upper'): boolean => regulators.every((unit) => Number.isFinite(unit[limit]));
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
      unit.context.subjectTo(`switch_${name}`, unlessSet(isHeld, reserve, unit.upper - unit.lower).le(0), AUXILIARY);
    }
  }
}

/** Is at most 0 exactly when the flag is 1 or the value, which cannot pass `most`, is at most 0. */
function unlessSet(flag: Polynomial, value: Polynomial, most: number): Polynomial {
  return value.sub(most < Infinity ? flag.mul(most) : flag.mul(value));
}
