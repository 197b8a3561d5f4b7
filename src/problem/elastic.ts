// Models in which some rows may be violated.
import { symbolOf } from '../algebra/monomial.js';
import {
  constantTerms,
  monomialTerms,
  squaredModulusTerms,
  TermSum,
  type Point,
  type Term,
  type Terms,
} from '../algebra/terms.js';
import type { LimitSide } from './binding.js';
import { mapEntries } from './matrix.js';
import { rowValue, type Model, type Row } from './model.js';

const SLACK_START = 0.01;

/** How far a point lies outside a row's bounds; not positive inside them. */
export function excessAt(row: Row, point: Point): number {
  const value = rowValue(row, point);
  return Math.max(row.lower - value, value - row.upper);
}

/** Minimises the violations of some rows, each with its weight (Chinneck, 2008). The slacks are the last variables. */
export function elasticModel(model: Model, weights: ReadonlyMap<number, number>): Model {
  const slacks: number[] = [];
  const objective: Term[] = [];
  const rows = model.rows.flatMap((row, index): Row[] => {
    if (!weights.has(index)) return [row];
    const slack = symbolOf(model.names.length + slacks.length);
    slacks.push(slack);
    objective.push(...monomialTerms([slack], weights.get(index)));
    const plain = { ...row, lower: -Infinity, upper: Infinity, writtenLower: undefined, writtenUpper: undefined };
    const sides = (['lower', 'upper'] as const).filter((side) => isLimited(row, side));
    return [
      ...(row.matrix
        ? [shifted(row, monomialTerms([slack]))]
        : sides.map((side) => ({ ...plain, ...withSlack(model, row, side, slack) }))),
      { ...plain, matrix: undefined, part: 're', body: monomialTerms([slack]), lower: 0 },
    ];
  });
  return {
    ...model,
    units: undefined,
    names: [...model.names, ...slacks.map((slack) => `slack ${slack}`)],
    kinds: [...model.kinds, ...slacks.map(() => 'real' as const)],
    objective,
    rows,
    start: Float64Array.from([...model.start, ...slacks.flatMap(() => [SLACK_START, 0])]),
  };
}

const isLimited = (row: Row, side: LimitSide): boolean =>
  Number.isFinite(row[side]) && !(row.part === 'abs' && side === 'lower' && row.lower <= 0);

function withSlack({ kinds }: Model, row: Row, side: LimitSide, slack: number): Partial<Row> {
  const [limit, sign] = [row[side], side === 'lower' ? 1 : -1];
  const term = (monomial: number[], size: number): Term =>
    row.part === 'im' ? { monomial, re: 0, im: size } : { monomial, re: size, im: 0 };
  if (row.part !== 'abs') return { body: [...row.body, term([slack], sign)], [side]: limit };
  // |p|^2 against (limit -+ slack)^2.
  const moved = [term([slack], 2 * sign * limit), term([slack, slack], -1)].filter(({ re }) => re !== 0);
  return { part: 're', body: [...squaredModulusTerms(row.body, kinds), ...moved], [side]: limit ** 2 };
}

/** G + shift I is PSD. The body no longer follows from that, so no bound may assume the row. */
function shifted(row: Row, shift: Terms): Row {
  const add = (terms: Terms): Terms => new TermSum().addAll(terms).addAll(shift).result();
  const matrix = mapEntries(row.matrix!, (entry, i, j) => (i === j ? add(entry) : entry));
  return { ...row, matrix, body: add(row.body), localOnly: true };
}

/** The row with the bound that the point violates moved by `amount`. */
export function loosened(row: Row, point: Point, amount: number): Row {
  if (row.matrix) return shifted(row, constantTerms(amount));
  if (rowValue(row, point) > row.upper) return { ...row, upper: row.upper + amount, writtenUpper: undefined };
  const lower = row.lower - amount;
  return { ...row, lower: row.part === 'abs' ? Math.max(0, lower) : lower, writtenLower: undefined };
}
