import { asWritten, type Numerals } from '../../algebra/case-numeral.js';
import { areSame, difference, fromDouble, product, quotient, type Written } from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';

export type CostPoint = readonly [power: number, cost: number];

export interface WrittenLine {
  readonly slope: Written;
  readonly intercept: Written;
}

export interface CostLine {
  readonly slope: number;
  readonly intercept: number;
  /** The place of each of its segments' right ends among the points. */
  readonly ends: number[];
}

/** The lines through neighbouring points that differ in doubles. A repeated point gives none, and a lone one a constant. */
export function costLines(points: readonly CostPoint[]): CostLine[] {
  const lines: CostLine[] = [];
  for (let k = 1; k < points.length; k++) {
    const [[x0, y0], [x1, y1]] = [points[k - 1], points[k]];
    if (x0 === x1 && y0 === y1) continue;
    if (x0 === x1) throw new InputError(`a piecewise-linear cost has two values, ${y0} and ${y1}, at ${x0}`);
    if (!(x0 < x1)) throw new InputError(`the points of a piecewise-linear cost must rise, but ${x1} follows ${x0}`);
    const slope = (y1 - y0) / (x1 - x0);
    if (slope === lines.at(-1)?.slope) lines.at(-1)!.ends.push(k);
    else lines.push({ slope, intercept: y0 - slope * x0, ends: [k] });
  }
  if (points.length === 0) throw new InputError('a piecewise-linear cost needs a point');
  return lines.length > 0 ? lines : [{ slope: 0, intercept: points[0][1], ends: [] }];
}

/** The lines as written that one line in doubles stands for: several, where only rounding made their slopes equal. */
export function writtenLines(
  { ends }: CostLine,
  points: readonly CostPoint[],
  numerals: Numerals<readonly CostPoint[]> | undefined,
): WrittenLine[] {
  const pointAt = (k: number): Written[] => points[k].map((entry, axis) => asWritten(entry, numerals?.[k]?.[axis]));
  if (ends.length === 0) return [{ slope: fromDouble(0), intercept: pointAt(0)[1] }];
  const lines = ends.map((k) => {
    const [[x0, y0], [x1, y1]] = [pointAt(k - 1), pointAt(k)];
    const slope = quotient(difference(y1, y0), difference(x1, x0));
    return { slope, intercept: difference(y0, product(slope, x0)) };
  });
  const repeats = (a: WrittenLine, b: WrittenLine): boolean =>
    areSame(a.slope, b.slope) && areSame(a.intercept, b.intercept);
  return lines.filter((line, k) => k === 0 || !repeats(line, lines[k - 1]));
}

export const heightAt = ({ slope, intercept }: Omit<CostLine, 'ends'>, x: number): number =>
  (slope === 0 ? 0 : slope * x) + intercept;

export const highestLineAt = (lines: readonly Omit<CostLine, 'ends'>[], x: number): number =>
  lines.reduce((most, line) => Math.max(most, heightAt(line, x)), -Infinity);

export const steepestSlope = (lines: readonly CostLine[]): number =>
  lines.reduce((most, { slope }) => Math.max(most, Math.abs(slope)), 0);
