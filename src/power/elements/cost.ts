import { Polynomial } from '../../algebra/polynomial.js';
import { InputError } from '../../runtime/errors.js';
import type { ElementContext, Limits } from '../element.js';

export type CostPoint = readonly [power: number, cost: number];

/** $/h as a function of MW or MVAr. */
export type Cost =
  /** `coefficients[k]` multiplies the k-th power. */
  | { readonly coefficients: readonly number[] }
  /** The largest of the lines through neighbouring points, which are in order of rising power. */
  | { readonly points: readonly CostPoint[] };

interface CostLine {
  readonly slope: number;
  readonly intercept: number;
}

/** Room that an epigraph variable keeps beyond the values it needs, so that its own limits never bind. */
const EPIGRAPH_MARGIN = 1;
/** Widens a chord, relative to the limits, so that it stays implied when its coefficients are rounded. */
const CHORD_MARGIN = 1e-8;

/** The distinct lines through neighbouring points. A repeated point gives none. */
export function costLines(points: readonly CostPoint[]): CostLine[] {
  const lines: CostLine[] = [];
  for (let k = 1; k < points.length; k++) {
    const [[x0, y0], [x1, y1]] = [points[k - 1], points[k]];
    if (x0 === x1 && y0 === y1) continue;
    if (x0 === x1) throw new InputError(`a piecewise-linear cost has two values, ${y0} and ${y1}, at ${x0}`);
    if (!(x0 < x1)) throw new InputError(`the points of a piecewise-linear cost must rise, but ${x1} follows ${x0}`);
    const slope = (y1 - y0) / (x1 - x0);
    if (slope !== lines.at(-1)?.slope) lines.push({ slope, intercept: y0 - slope * x0 });
  }
  if (lines.length === 0) throw new InputError('a piecewise-linear cost needs two different points');
  return lines;
}

const highestLineAt = (lines: readonly CostLine[], x: number): number =>
  lines.reduce((most, line) => Math.max(most, valueOf(line, x)), -Infinity);

/** A variable that has a price: its name, and its value, limits and start in per unit. */
export interface Priced extends Required<Limits> {
  readonly name: string;
  readonly value: Polynomial;
  readonly start: number;
}

export function buildCost(context: ElementContext, cost: Cost | undefined, priced: Priced): Polynomial {
  if (cost === undefined) return Polynomial.from(0);
  if (!('coefficients' in Object(cost) || 'points' in Object(cost))) {
    throw new InputError(`the cost of ${priced.value} must be { coefficients } or { points }`);
  }
  const power = priced.value.mul(context.baseMVA);
  if ('coefficients' in cost) {
    if (mayBeNonConvex(cost)) addChord(context, priced);
    return Polynomial.sum(cost.coefficients.map((factor, k) => (factor === 0 ? 0 : power.pow(k).mul(factor))));
  }
  const lines = costLines(cost.points);
  return lines.length === 1 ? power.mul(lines[0].slope).add(lines[0].intercept) : epigraph(context, lines, priced);
}

/** A polynomial that is concave, or of degree 3 or more. */
export function mayBeNonConvex(cost: Cost | undefined): boolean {
  if (cost === undefined || 'points' in cost) return false;
  return cost.coefficients.some((factor, k) => (k === 2 ? factor < 0 : k > 2 && factor !== 0));
}

/** The limits imply (x - lower)(upper - x) >= 0. A relaxation needs it to put a chord under a cost that is not convex. */
function addChord(context: ElementContext, { name, value, lower, upper }: Priced): void {
  const margin = CHORD_MARGIN * Math.max(1, Math.abs(lower), Math.abs(upper));
  if (margin === Infinity || lower === upper) return;
  const [aboveLower, belowUpper] = [value.sub(lower - margin), value.neg().add(upper + margin)];
  context.subjectTo(`chord_${name}`, aboveLower.mul(belowUpper).ge(0), { isAuxiliary: true });
}

/** The value of a cost's epigraph variable at this many MW, if the cost has one. */
export function epigraphLevel(cost: Cost | undefined, power: number, baseMVA: number): number | undefined {
  const lines = cost !== undefined && 'points' in cost ? costLines(cost.points) : [];
  return lines.length > 1 ? highestLineAt(lines, power) / (steepestSlope(lines) * baseMVA) : undefined;
}

const steepestSlope = (lines: readonly CostLine[]): number =>
  lines.reduce((most, { slope }) => Math.max(most, Math.abs(slope)), 0);

/** A variable above every line, in units that make the steepest slope 1. */
function epigraph(context: ElementContext, lines: readonly CostLine[], priced: Priced): Polynomial {
  const { name, value, lower, upper, start } = priced;
  const steepest = steepestSlope(lines);
  const unit = steepest * context.baseMVA;
  const scaled = lines.map(({ slope, intercept }) => ({ slope: slope / steepest, intercept: intercept / unit }));
  const least = scaled.reduce(
    (most, line) => Math.max(most, Math.min(valueOf(line, lower), valueOf(line, upper))),
    -Infinity,
  );
  const level = context.real(`cost_${name}`, {
    lower: least - EPIGRAPH_MARGIN,
    upper: Math.max(highestLineAt(scaled, lower), highestLineAt(scaled, upper)) + EPIGRAPH_MARGIN,
    start: highestLineAt(scaled, Math.min(Math.max(start, lower), upper)),
  });
  scaled.forEach(({ slope, intercept }, k) => {
    context.subjectTo(`segment${k + 1}_${name}`, level.sub(value.mul(slope)).ge(intercept), { isAuxiliary: true });
  });
  return level.mul(unit);
}

const valueOf = ({ slope, intercept }: CostLine, x: number): number => (slope === 0 ? 0 : slope * x) + intercept;
