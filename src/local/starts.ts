import { symbolOf } from '../algebra/monomial.js';
import { degreeOf, variablesOf, type Point } from '../algebra/terms.js';
import { rowValue, type Row } from '../problem/model.js';
import type { PhaseGroup } from '../problem/phase.js';
import type { Sides } from './program/constraint.js';
import type { Program } from './program/program.js';

/** The middle of a wider interval says nothing about where solutions lie. */
const TELLING_WIDTH = 200;
/** Random starts take these in turn. */
const VALUE_SPREADS = [1, 3, 0.3, 10];
const ANGLE_SPREADS = [Math.PI, 0.2, 1];
const NUDGE = 1e-2;

const clamp = (value: number, { lower, upper }: Sides): number => Math.max(lower, Math.min(upper, value));

/** Complex variables at 1, or as near as their bounds allow; real ones in the middle of their bounds, or near 0. */
export function flatStart({ formulation: { model, coordinates }, reduction }: Program): Point {
  const values = reduction.box.map((bounds, coordinate) => {
    const variable = coordinates.owners[coordinate];
    if (coordinates.isAngle(coordinate)) return 0;
    if (model.kinds[variable] === 'complex' && coordinates.parts[variable][0] === coordinate) return clamp(1, bounds);
    return bounds.upper - bounds.lower <= TELLING_WIDTH ? (bounds.lower + bounds.upper) / 2 : clamp(0, bounds);
  });
  return coordinates.toPoint(new Float64Array(values));
}

/** The suggested values, and the flat start for the variables that have none. */
export function completedStart(program: Program, suggested: Point): Point {
  const isGiven = (at: number): boolean => Number.isFinite(suggested[at] + suggested[at ^ 1]);
  return flatStart(program).map((flat, at) => (isGiven(at) ? suggested[at] : flat));
}

/** How far a random start strays: in a coordinate without narrow bounds, and in an angle. */
export interface Spread {
  readonly value: number;
  readonly angle: number;
}

export const spreadOfTurn = (turn: number): Spread => ({
  value: VALUE_SPREADS[turn % VALUE_SPREADS.length],
  angle: ANGLE_SPREADS[turn % ANGLE_SPREADS.length],
});

export function randomStart(program: Program, random: () => number, { value: spread, angle }: Spread): Point {
  const { coordinates } = program.formulation;
  const values = program.reduction.box.map((bounds, coordinate) => {
    if (coordinates.isAngle(coordinate)) return angle * (2 * random() - 1);
    const width = bounds.upper - bounds.lower;
    const spansBox = width <= TELLING_WIDTH || (width < Infinity && spread > 1);
    const centre = clamp(0, bounds);
    const [lower, upper] = spansBox
      ? [bounds.lower, bounds.upper]
      : [clamp(centre - spread, bounds), clamp(centre + spread, bounds)];
    return lower + (upper - lower) * random();
  });
  return coordinates.toPoint(new Float64Array(values));
}

/** A point close by, from which to leave a saddle. */
export function nudged(x: Float64Array, random: () => number): Float64Array {
  return x.map((value) => value + NUDGE * Math.max(1, Math.abs(value)) * (2 * random() - 1));
}

/** Turns each group to meet its reference, or to put its first variable on the real axis if it has none. */
export function alignPhases(start: Point, groups: readonly PhaseGroup[]): Point {
  const point = start.slice();
  for (const { variables, references } of groups) {
    const first = symbolOf(variables[0]);
    const angle = references.length === 0 ? -Math.atan2(point[first + 1], point[first]) : turnTo(references, point);
    turn(point, variables, angle);
  }
  return point;
}

/** Under a turn by t, a linear row's value is a cos t + b sin t. Of its two zeros, the other rows choose. */
function turnTo(references: readonly Row[], point: Point): number {
  const equation = references.find(({ body, lower, upper }) => lower === upper && degreeOf(body) === 1);
  if (equation === undefined) return 0;
  const variables = variablesOf(references.flatMap(({ body }) => body));
  const valueAfter = (angle: number, row: Row): number => {
    turn(point, variables, angle);
    const value = rowValue(row, point);
    turn(point, variables, -angle);
    return value;
  };
  const violationAfter = (angle: number): number =>
    references.reduce((sum, row) => {
      const value = valueAfter(angle, row);
      return sum + Math.max(0, row.lower - value, value - row.upper);
    }, 0);
  const zero = Math.atan2(-valueAfter(0, equation), valueAfter(Math.PI / 2, equation));
  return [zero, zero + Math.PI].reduce(
    (best, angle) => (violationAfter(angle) < violationAfter(best) ? angle : best),
    0,
  );
}

function turn(point: Point, variables: readonly number[], angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (const variable of variables) {
    const at = symbolOf(variable);
    const re = point[at] * cos - point[at + 1] * sin;
    point[at + 1] = point[at] * sin + point[at + 1] * cos;
    point[at] = re;
  }
}
