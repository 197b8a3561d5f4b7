/** A polynomial knows a phase only up to whole turns. These limits are on the true phases, which are real numbers. */
import { symbolOf } from '../algebra/monomial.js';
import type { Point } from '../algebra/terms.js';

/** lower <= phase(from) - phase(to) <= upper, in degrees, for two complex variables. No bound assumes it. */
export interface PhaseLimit {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly lower: number;
  readonly upper: number;
  readonly group: string | undefined;
}

const TURN = 360;
const DEGREES_PER_RADIAN = 180 / Math.PI;
/** In degrees, far above the error of `phaseOf`; as a share of a limit, far above the rounding of a sum with it. */
const ERROR = 1e-10;

/** In degrees, from the four operations and the root alone, since `Math.atan2` promises no accuracy. */
export function phaseOf(re: number, im: number): number {
  if (Math.abs(im) > Math.abs(re)) return Math.sign(im) * 90 - phaseOf(Math.abs(im), Math.sign(im) * re);
  // Two halvings of the angle bring its tangent within 0.2, where 12 terms of Gregory's series leave less than 1e-18.
  let tangent = im / re || 0;
  for (let k = 0; k < 2; k++) tangent /= 1 + Math.sqrt(1 + tangent * tangent);
  let series = 0;
  for (let k = 23; k > 0; k -= 2) series = 1 / k - tangent * tangent * series;
  return 4 * tangent * series * DEGREES_PER_RADIAN + (re < 0 ? 180 : 0);
}

/** least <= turns(from) - turns(to) <= most. */
interface TurnLimit extends Pick<PhaseLimit, 'name' | 'from' | 'to'> {
  readonly least: number;
  readonly most: number;
}

/**
 * The whole turns to add to each phase so that every limit holds, even if each phase is off by its `play` (a negative
 * one forgives as much). None are added where none are needed. If there are no such turns: the name of a limit.
 */
export function findTurns(
  limits: readonly PhaseLimit[],
  phases: Float64Array,
  play: (variable: number) => number,
): Float64Array | string {
  const turnLimits = limits.map(({ name, from, to, lower, upper }): TurnLimit => {
    const across = phases[from] - phases[to];
    const margin = play(from) + play(to);
    const least =
      lower === -Infinity ? lower : Math.ceil((lower + ERROR * (1 + Math.abs(lower)) + margin - across) / TURN);
    const most =
      upper === Infinity ? upper : Math.floor((upper - ERROR * (1 + Math.abs(upper)) - margin - across) / TURN);
    return { name, from, to, least, most };
  });
  const turns = new Float64Array(phases.length);
  const isBroken = ({ from, to, least, most }: TurnLimit): boolean =>
    !(least <= turns[from] - turns[to] && turns[from] - turns[to] <= most);
  if (turnLimits.some(isBroken)) solveDifferences(turnLimits, turns);
  return turnLimits.find(isBroken)?.name ?? turns;
}

/** Finds turns that meet the limits, if there are any. Its caller checks them. */
function solveDifferences(limits: readonly TurnLimit[], turns: Float64Array): void {
  const leaders = followRigidLimits(limits, turns);
  const loose = limits.filter(({ from, to }) => leaders[from] !== leaders[to]);
  // Bellman and Ford's method, on the rigid parts. A shortest path has each loose limit once at most.
  const shifts = new Float64Array(turns.length);
  for (let pass = 0, hasMoved = true; hasMoved && pass <= loose.length; pass++) {
    hasMoved = false;
    for (const { from, to, least, most } of loose) {
      const across = turns[from] + shifts[leaders[from]] - turns[to] - shifts[leaders[to]];
      if (across > most) shifts[leaders[from]] -= across - most;
      else if (across < least) shifts[leaders[to]] -= least - across;
      else continue;
      hasMoved = true;
    }
  }
  leaders.forEach((leader, variable) => (turns[variable] += shifts[leader]));
}

/** Sets the turns along the limits that leave one choice. Returns the first variable of each part so joined. */
function followRigidLimits(limits: readonly TurnLimit[], turns: Float64Array): Int32Array {
  const steps = Array.from(turns, (): [next: number, change: number][] => []);
  for (const { from, to, least, most } of limits) {
    if (least !== most) continue;
    steps[to].push([from, least]);
    steps[from].push([to, -least]);
  }
  const leaders = new Int32Array(turns.length).fill(-1);
  for (let leader = 0; leader < turns.length; leader++) {
    if (leaders[leader] >= 0) continue;
    leaders[leader] = leader;
    const part = [leader];
    for (const variable of part) {
      for (const [next, change] of steps[variable]) {
        if (leaders[next] >= 0) continue;
        [leaders[next], turns[next]] = [leader, turns[variable] + change];
        part.push(next);
      }
    }
  }
  return leaders;
}

export function phasesAt(point: Point): Float64Array {
  const phases = new Float64Array(point.length / 2);
  for (let v = 0; v < phases.length; v++) phases[v] = phaseOf(point[symbolOf(v)], point[symbolOf(v) + 1]);
  return phases;
}

/** What a numerical point is forgiven at each phase, in degrees. */
export const PHASE_TOLERANCE = 1e-5;

/** Whether a numerical point has true phases within the limits. A variable at 0 has any phase. */
export function windsRightly(limits: readonly PhaseLimit[], point: Point): boolean {
  if (limits.length === 0) return true;
  const play = (v: number): number =>
    point[symbolOf(v)] === 0 && point[symbolOf(v) + 1] === 0 ? -TURN / 2 : -PHASE_TOLERANCE;
  return typeof findTurns(limits, phasesAt(point), play) !== 'string';
}
