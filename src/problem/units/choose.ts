import type { Terms } from '../../algebra/terms.js';
import type { Model, Row } from '../model.js';
import { changeUnits, statedUnits } from './change.js';
import { chooseOrigins } from './origins.js';
import { sizeAt, sizedTerms, variableSizes } from './sizes.js';

/**
 * Logarithms to base 2. A polynomial keeps its unit if its largest term lies between `least` and `most`. Otherwise that
 * term is brought to between `lowest` and `highest`: the higher, the further the smallest term lies below it.
 */
const ROW = { least: -4, most: 20, lowest: 0, highest: 12 };
/** The solvers' tolerances are absolute for an objective below 1, so a large one is safer than a small one. */
const OBJECTIVE = { least: -3, most: 26, lowest: 4, highest: 16 };
/** A coefficient that a new origin cuts to this share is what rounding that origin left over. */
const LEFT_OVER = 2 ** -44;

/** The model in units that suit the solvers, or itself if its own do. See "Units" in docs/method.md. */
export function inGoodUnits(stated: Model): Model {
  const origins = chooseOrigins(stated);
  const moved = origins.some((origin) => origin !== 0) && changeUnits(stated, { ...statedUnits(stated), origins });
  const model = moved ? withoutLeftOvers(moved, stated) : stated;
  const { exponents, sizes } = variableSizes(model);
  const units = {
    objective: unitOf(model, { body: model.objective, part: 're' }, sizes, OBJECTIVE),
    rows: Float64Array.from(model.rows, (row) => unitOf(model, row, sizes, ROW)),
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

function unitOf(model: Model, row: Pick<Row, 'body' | 'part'>, sizes: Float64Array, goal: typeof ROW): number {
  let [smallest, largest] = [Infinity, -Infinity];
  for (const term of sizedTerms(model, row)) {
    if (term.monomial.length === 0) continue;
    const size = sizeAt(term, sizes);
    [smallest, largest] = [Math.min(smallest, size), Math.max(largest, size)];
  }
  if (largest === -Infinity || (largest >= goal.least && largest <= goal.most)) return 1;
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
