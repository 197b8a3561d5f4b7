import { isTie } from './elements/tie.js';
import type { BranchLayout } from './layout.js';
import type { LimitMultipliers } from './multipliers.js';
import { qualifiedName } from './names.js';
import type { OperatingPoint } from './solution.js';

export interface BranchResult {
  /** The row of the case's `branch` table, from 1; or the line's id. */
  readonly row: number | string;
  readonly from: number;
  readonly to: number;
  /** MW and MVAr into the branch, at its from end and at its to end. */
  readonly pf: number;
  readonly qf: number;
  readonly pt: number;
  readonly qt: number;
  /** At the end that carries more, as a share of the rating; null without a rating. */
  readonly loading: number | null;
  /** $/h per MVA of the rating. */
  readonly muSf: number;
  readonly muSt: number;
  /** $/h per degree. */
  readonly muAngmin: number;
  readonly muAngmax: number;
}

/** An angle this many degrees from a limit is at it. */
const AT_LIMIT = 1e-2;

/** `angle` is the true one across the branch, in degrees. */
export function branchResult(
  { id, from, to, data }: BranchLayout,
  state: OperatingPoint,
  angle: number,
  multipliers: LimitMultipliers,
): BranchResult {
  const { rating = Infinity, currentRating = Infinity, angleMin = -Infinity, angleMax = Infinity } = data;
  const flows = state.flows(data, from, to);
  const loadingAt = (end: 'from' | 'to', bus: number): number =>
    flows[end].abs() / Math.min(rating, currentRating < Infinity ? currentRating * state.voltage(bus).abs() : Infinity);
  const mu = (role: string, side: 'lower' | 'upper', part: 're' | 'im' | 'abs'): number =>
    multipliers.of(qualifiedName(role, id), side, part);
  // A tie's row is the current's times the squared voltage.
  const currentWeight = (end: 'from' | 'to'): number => (isTie(data) ? state.voltage({ from, to }[end]).abs() ** 2 : 1);
  const muRating = (end: 'from' | 'to'): number =>
    (rating < Infinity ? mu(`flow_${end}`, 'upper', 'abs') : 0) +
    (currentRating < Infinity ? mu(`current_${end}`, 'upper', 're') * currentWeight(end) : 0);
  // One of three rows holds an angle: that of its side, of equal limits, or of limits over half a turn apart.
  const muAngle = (role: string, side: 'lower' | 'upper', limit: number): number =>
    Math.abs(angle - limit) < AT_LIMIT
      ? mu(role, side, 'im') + mu('angle', side, 'im') + mu('angle_window', 'lower', 'im')
      : 0;
  return {
    row: id,
    from,
    to,
    pf: flows.from.re,
    qf: flows.from.im,
    pt: flows.to.re,
    qt: flows.to.im,
    loading: Math.min(rating, currentRating) < Infinity ? Math.max(loadingAt('from', from), loadingAt('to', to)) : null,
    muSf: muRating('from'),
    muSt: muRating('to'),
    muAngmin: muAngle('angle_min', 'lower', angleMin),
    muAngmax: muAngle('angle_max', 'upper', angleMax),
  };
}
