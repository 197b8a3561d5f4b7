// What each group of constraints does alone, beside those of no group: one outage and the intact network, say.
import { pricedGroups } from '../../problem/binding.js';
import type { Model } from '../../problem/model.js';
import { submodel } from '../../problem/submodel.js';
import type { Budget } from '../../runtime/budget.js';
import type { Search } from '../search.js';
import { findPointOf, refute, type Refutation } from './trial.js';

/** A local solve that fails is slow, so one may take only this many times its even share of the time. */
const SHARE_OF_TIME = 8;

export const rowsWith = ({ rows }: Model, group?: string): number[] =>
  [...rows.keys()].filter((row) => rows[row].group === undefined || rows[row].group === group);

/** The groups that are proved to admit no point. */
export async function refuteGroups(
  search: Search,
  groups: Iterable<string>,
  budget: Budget,
): Promise<Map<string, Refutation>> {
  const refuted = new Map<string, Refutation>();
  for (const group of groups) {
    if (budget.isSpent) break;
    search.run.report(`trying ${group} alone`);
    const refutation = await refute(search, rowsWith(search.run.model, group), 'relaxation', budget);
    if (refutation !== undefined) refuted.set(group, refutation);
  }
  return refuted;
}

/** Of the groups for which a point is found, whether each holds the optimum back. */
export async function solveGroups(search: Search, groups: string[], budget: Budget): Promise<Map<string, boolean>> {
  const { model } = search.run;
  const binds = new Map<string, boolean>();
  for (const [at, group] of groups.entries()) {
    if (!(await budget.mayContinue())) break;
    search.run.report(`solving with ${group} alone`);
    const rows = rowsWith(model, group);
    const part = submodel(model, rows, model.objective);
    const slice = budget.atMost((SHARE_OF_TIME * budget.secondsLeft) / (groups.length - at));
    const found = await findPointOf(search, part, { starts: 1 }, slice);
    // A solve that was cut short has no multipliers worth reading.
    if (found?.multipliers === undefined || slice.isSpent) continue;
    const grouped = { ...part, rows: part.rows.map((row, k) => ({ ...row, group: model.rows[rows[k]].group })) };
    binds.set(group, pricedGroups(grouped, found.point, found.multipliers).has(group));
  }
  return binds;
}
