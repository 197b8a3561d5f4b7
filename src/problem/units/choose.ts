import { variableOf } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { isContinuous, type Model, type Row } from '../model.js';
import { sizeAt, sizedTerms } from './balance.js';
import { changeUnits, statedUnits } from './change.js';
import { chooseOrigins } from './origins.js';
import { variableSizes } from './sizes.js';

/**
 * Logarithms to base 2. A polynomial keeps its unit if its largest term lies between `least` and `most`. Otherwise that
 * term is brought to between `lowest` and `highest`: the higher, the further the smallest term lies below it.
 */
const ROW = { least: -4, most: 20, lowest: 0, highest: 12 };
/** Large terms under an ordinary bound cancel, as in the current on a short line: the bound is the row's size. */
const CANCELLING_ROW = { ...ROW, most: 29 };
/** The solvers' tolerances are absolute for an objective below 1, so a large one is safer than a small one. */
const OBJECTIVE = { least: -3, most: 26, lowest: 4, highest: 16 };
/** A coefficient that a new origin cuts to this share is what rounding that origin left over. */
const LEFT_OVER = 2 ** -44;

/** The model in units that suit the solvers, or itself if its own do. See "Units" in docs/method.md. */
export function inGoodUnits(stated: Model): Model {
  const origins = chooseOrigins(withDiagonals(stated));
  const moved = origins.some((origin) => origin !== 0) && changeUnits(stated, { ...statedUnits(stated), origins });
  const model = moved ? withoutLeftOvers(moved, stated) : stated;
  const { exponents, sizes } = variableSizes(withDiagonals(model));
  // A wide range need not be used, and a polynomial that is scaled down too far is lost in the tolerances.
  const modest = sizes.map((size, variable) => Math.min(size, exponents[variable]));
  const units = {
    objective: unitOf(model, { body: model.objective, part: 're' }, modest, OBJECTIVE),
    rows: Float64Array.from(model.rows, (row) => (keepsUnit(model, row, sizes) ? 1 : unitOf(model, row, modest, ROW))),
    variables: exponents.map((exponent) => 2 ** exponent),
    origins: moved ? origins : origins.fill(0),
  };
  const isChanged =
    moved || [[units.objective], units.rows, units.variables].some((list) => list.some((unit) => unit !== 1));
  return (isChanged && changeUnits(stated, units)) || stated;
}

/** For a model whose variables and rows are per unit already, as a network's are. */
export function withGoodObjective(stated: Model): Model {
  const sizes = new Float64Array(stated.kinds.length);
  const objective = unitOf(stated, { body: stated.objective, part: 're' }, sizes, OBJECTIVE);
  return (objective !== 1 && changeUnits(stated, { ...statedUnits(stated), objective })) || stated;
}

/** The rows of a matrix may differ in size at will, so only each entry by itself tells of the variables. */
function withDiagonals(model: Model): Model {
  const rows = model.rows.flatMap(
    (row) =>
      row.matrix?.map((entries, i): Row => {
        const lower = -(entries[i].find(({ monomial }) => monomial.length === 0)?.re ?? 0);
        return { ...row, body: entries[i].filter(({ monomial }) => monomial.length > 0), lower, matrix: undefined };
      }) ?? row,
  );
  return { ...model, rows };
}

function keepsUnit(model: Model, row: Row, sizes: Float64Array): boolean {
  const bounds = [row.lower, row.upper].map((bound) => Math.log2(Math.abs(bound)));
  const hasOrdinaryBound = bounds.some((bound) => bound >= ROW.least && bound <= ROW.most);
  return unitOf(model, row, sizes, hasOrdinaryBound ? CANCELLING_ROW : ROW) === 1;
}

function unitOf(model: Model, row: Pick<Row, 'body' | 'part'>, sizes: Float64Array, goal: typeof ROW): number {
  let [smallest, largest, continuous] = [Infinity, -Infinity, -Infinity];
  for (const term of sizedTerms(model, row)) {
    if (term.monomial.length === 0) continue;
    const size = sizeAt(term, sizes);
    [smallest, largest] = [Math.min(smallest, size), Math.max(largest, size)];
    if (term.monomial.every((symbol) => isContinuous(model.kinds[variableOf(symbol)])))
      continuous = Math.max(continuous, size);
  }
  // Where a binary is 0, the other terms are all that is left of a big-M row.
  const isFaint =
    largest < goal.least ||
    (continuous > -Infinity && continuous < goal.least - goal.highest && largest < goal.highest);
  if (largest === -Infinity || (!isFaint && largest <= goal.most)) return 1;
  return 2 ** Math.round(largest - Math.min(goal.highest, goal.lowest + (largest - smallest) / 2));
}

/** Such terms say nothing of a variable's size. */
function withoutLeftOvers(moved: Model, stated: Model): Model {
  const clean = (terms: Terms, before: Terms): Terms => {
    if (terms === before) return terms;
    const sizes = new Map(before.map(({ monomial, re, im }) => [monomial.join(), Math.hypot(re, im)]));
    return terms.filter(({ monomial, re, im }) => Math.hypot(re, im) > LEFT_OVER * (sizes.get(monomial.join()) ?? 0));
  };
  const rows = moved.rows.map((row, index) => ({ ...row, body: clean(row.body, stated.rows[index].body) }));
  return { ...moved, objective: clean(moved.objective, stated.objective), rows };
}
