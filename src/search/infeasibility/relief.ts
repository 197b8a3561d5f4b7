import { variablesOf, type Point } from '../../algebra/terms.js';
import { forgetModel, solveLocal } from '../../local/index.js';
import { elasticModel, excessAt, loosened } from '../../problem/elastic.js';
import type { Model } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';
import type { Search } from '../search.js';
import type { Limits } from '../../problem/limits.js';
import { hasTrueQuotients } from '../../problem/quotients/loosening.js';
import { findPointOf } from './trial.js';

/** In the model's units, a smaller violation is the local solver's own error. */
const NOISE = 1e-7;
/** A bound moves this much further than it must, so that the loosened problem has an interior. */
const ROOM = { share: 1e-3, least: 1e-6 };

/** A point that meets all rows but these. */
export interface NearMiss {
  readonly point: Point;
  readonly rows: readonly number[];
}

/**
 * Points that violate the rows least in sum, as far as the local solver can tell. The first may violate only limits,
 * and no integer's range; later ones may violate more.
 */
export async function* nearMisses(
  { run, options: { form, seed } }: Search,
  model: Model,
  { isLimit, firmness }: Limits,
  budget: Budget,
): AsyncGenerator<NearMiss, void> {
  const all = [...model.rows.keys()].filter(
    (row) => !model.rows[row].localOnly && firmness(model.rows[row]) < Infinity,
  );
  const isIntegerRange = (row: number): boolean => {
    const variables = variablesOf(model.rows[row].body);
    return variables.length === 1 && model.kinds[variables[0]] === 'integer';
  };
  const limits = all.filter((row) => isLimit(model.rows[row]));
  const choices = [limits.filter((row) => !isIntegerRange(row)), limits, all];
  for (const [at, rows] of choices.entries()) {
    if (rows.length === (choices[at - 1]?.length ?? 0) || !(await budget.mayContinue())) continue;
    const elastic = elasticModel(model, new Map(rows.map((row) => [row, firmness(model.rows[row])])));
    const onProgress = (): void => run.report('looking for a relief');
    const found = await solveLocal(elastic, { form, seed, budget, onProgress });
    forgetModel(elastic);
    if (found.status === 'infeasible-point') continue;
    const point = found.point.slice(0, model.start.length);
    yield { point, rows: rows.filter((row) => excessAt(model.rows[row], point) > NOISE) };
  }
}

/** A feasible point of the model with the rows of a near miss loosened. */
export async function confirmRelief(
  search: Search,
  model: Model,
  miss: NearMiss,
  budget: Budget,
): Promise<NearMiss | undefined> {
  const rows = [...model.rows];
  for (const row of miss.rows) {
    const excess = excessAt(rows[row], miss.point);
    rows[row] = loosened(rows[row], miss.point, excess + Math.max(ROOM.share * excess, ROOM.least));
  }
  const found = await findPointOf(search, { ...model, rows, objective: [] }, { from: miss.point, starts: 1 }, budget);
  if (found === undefined || !hasTrueQuotients(model, found.point)) return undefined;
  return { point: found.point, rows: miss.rows.filter((row) => excessAt(model.rows[row], found.point) > 0) };
}
