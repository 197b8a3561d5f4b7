import * as v from 'valibot';
import type { FactId } from '../../problem/fact.js';
import {
  bound,
  decodeBound,
  decodeTerms,
  encodeBound,
  encodeTerms,
  number,
  numbers,
  renumbered,
  terms,
  whole,
  wholes,
  type Numbering,
} from '../format/fields.js';
import { Columns, type Layout } from '../tree/columns.js';
import { latticeOf, roundedUp } from '../tree/lattice.js';
import { Rows, type TreeRow } from '../tree/rows.js';
import { leastOfTree } from '../tree/walk.js';
import { boundedBelow, ROUNDING, settleClaim } from './claims.js';
import { isStep, type Knowledge, type Rule } from './rule.js';

/**
 * Proves objective - bound >= 0 by a whole branch-and-bound tree. Its rows are linear in its columns, and each sum of
 * them is bounded over a box in doubles that are rounded outward (Neumaier and Shcherbina 2004).
 */
export interface TreeStep extends Layout {
  readonly rule: 'tree';
  readonly id: FactId;
  readonly bound: number;
  /** Facts that narrow the box, beyond what the problem's rows imply. */
  readonly within: readonly FactId[];
  readonly rows: readonly TreeRow[];
  readonly moves: readonly number[];
}

const end = v.picklist([1, -1]);
const row = v.union(
  [
    v.strictTuple([v.picklist(['tangent', 'chord']), whole, number]),
    v.strictTuple([v.literal('corner'), whole, end, whole, end]),
    v.strictTuple([v.literal('fact'), v.nullable(whole), v.array(v.strictTuple([whole, number]))]),
    v.strictTuple([v.literal('multiple'), whole, whole]),
    v.strictTuple([v.literal('scaled'), whole, whole, end]),
  ],
  'expected a row of a tree',
) as v.GenericSchema<TreeRow>;

const schema = v.strictObject({
  rule: v.literal('tree'),
  id: whole,
  bound,
  within: wholes,
  monomials: v.array(wholes),
  forms: v.array(terms),
  rows: v.array(row),
  moves: numbers,
});

export const tree: Rule<TreeStep, v.InferOutput<typeof schema>> = {
  check(step, knowledge) {
    const leeway = (): number => ROUNDING * Math.max(1, Math.abs(step.bound));
    return { ...step, bound: settleClaim(step.bound, boundOfTree(step, knowledge), 'its tree', leeway) };
  },
  claimedPolynomial: (step, premises) => boundedBelow('objective', step.bound, premises),
  claimedBound: (step) => step.bound,
  citedSteps: ({ within, rows }) =>
    within.concat(rows.flatMap(([kind, fact]) => (kind === 'fact' && fact !== null ? [fact] : []))).filter(isStep),

  schema: () => schema,
  encode: (step, numbering) => ({
    rule: step.rule,
    id: step.id,
    bound: encodeBound(step.bound),
    ...renumberShared(step, numbering),
    forms: step.forms.map((form) => encodeTerms(form, numbering)),
    moves: step.moves.slice(),
  }),
  decode: (stored, numbering) => ({
    ...stored,
    bound: decodeBound(stored.bound),
    ...renumberShared(stored, numbering),
    forms: stored.forms.map((form) => decodeTerms(form, numbering)),
  }),
};

export function boundOfTree(step: Omit<TreeStep, 'bound'>, knowledge: Knowledge): number {
  const region = knowledge.regionWithin(step.within);
  if (region.isEmpty) return Infinity;
  const columns = new Columns(step, knowledge.premises, region.range);
  const rows = new Rows(columns, knowledge.fact);
  for (const row of step.rows) rows.add(row);
  return roundedUp(leastOfTree(step.moves, columns, rows), latticeOf(knowledge.premises));
}

function renumberShared(
  { within, monomials, rows }: Pick<TreeStep, 'within' | 'monomials' | 'rows'>,
  numbering: Numbering,
): { within: number[]; monomials: number[][]; rows: TreeRow[] } {
  return {
    within: within.map(numbering.fact),
    monomials: monomials.map((monomial) => renumbered(monomial, numbering)),
    rows: rows.map((row) => (row[0] === 'fact' && row[1] !== null ? ['fact', numbering.fact(row[1]), row[2]] : row)),
  };
}
