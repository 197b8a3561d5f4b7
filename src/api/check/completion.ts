// From the numbers of a solution to a whole point, or to what they violate. See docs/check.md.
import { variablesOf, type Point } from '../../algebra/terms.js';
import { excessOf, fit, type PricedRow } from '../../local/fit/fit.js';
import type { Region } from '../../local/fit/region.js';
import { nearestFeasible, withLeastCosts } from '../../local/fit/unread.js';
import type { NetworkLayout } from '../../power/layout.js';
import { qualifiedName } from '../../power/names.js';
import {
  fractionalValues,
  violationBeyondTolerance,
  violationsAt,
  worstFirst,
  type Violation,
} from '../../power/violations.js';
import { isFeasible } from '../../problem/feasibility.js';
import { isContinuous, objectiveAt, type Row } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';

export interface Completion {
  /** It agrees with the readings to their digits. */
  readonly point: Point;
  readonly violations: readonly Violation[];
  /** Set where other values of the missing quantities might remove the violations: a clause that says why. */
  readonly doubt?: string;
}

/** Equations are kept first, so that a broken limit shows as itself. A reference bus takes up what is left over. */
const PRICES = { objective: 0.01, inequality: 1, referenceBalance: 30, equation: 100 };

/** A violation of this many times what the digits explain, to first order, needs no fitting to be real. */
const BEYOND_DIGITS = 2;

/** The share of the objective that a repair may add before a cheaper one is looked for. */
const REPAIR_COST = 1e-5;

export async function complete(region: Region, layout: NetworkLayout | undefined, budget: Budget): Promise<Completion> {
  const { model } = region;
  const start = region.completedBy(model.start);
  const given = region.pointAt(start);
  const plain = plainViolations(region, given, layout);
  if (plain.length > 0 && model.names.every((_, variable) => region.isRead(variable)))
    return { point: given, violations: plain };

  const all = pricedRows(model.rows, layout);
  const hasUnread = (row: Row): boolean => variablesOf(row.body).some((variable) => !region.isRead(variable));
  const lacksOutages = model.rows.some((row) => row.group !== undefined && hasUnread(row));
  const own = lacksOutages ? all.filter(({ row }) => row.group === undefined) : all;
  const fitted = async (
    rows: readonly PricedRow[],
    from: Float64Array,
  ): Promise<Completion & { isSettled: boolean }> => {
    const whole = from.map((value, at) => (isContinuous(model.kinds[at >> 1]) ? value : Math.round(value)));
    const found = await fit(region, rows, whole, budget);
    const point = withLeastCosts(region, found.point);
    const held = { ...model, rows: rows.map(({ row }) => row) };
    const violations = [...violationsAt(held, point, layout), ...fractionalValues(model, region.pointAt(from))];
    return { point, violations: worstFirst(violations, layout), isSettled: found.isSettled };
  };
  const fromNearest = async (rows: readonly PricedRow[], near: Point): ReturnType<typeof fitted> =>
    fitted(rows, region.completedBy(await nearestFeasible(region, near, budget)));

  let found = await fitted(own, start);
  const isOpen = layout !== undefined && !determinesPowerFlow(region, layout);
  const balances = new Set(layout?.buses.map(({ constraints }) => constraints.balance));
  const isUnbalanced = found.violations.some(({ constraint }) => balances.has(constraint));
  // Newton's method may have lost its way from a flat start.
  if (found.violations.length > 0 && (isOpen || (isUnbalanced && own.some(({ row }) => hasUnread(row))))) {
    const again = await fromNearest(own, model.start);
    if (again.violations.length <= found.violations.length) found = again;
  }
  if (found.violations.length === 0 && lacksOutages) {
    return { ...(await fromNearest(all, found.point)), doubt: 'no state after each outage was found that keeps them' };
  }
  if (found.violations.length === 0)
    return { ...found, point: await noDearer(region, own, given, found.point, budget) };
  if (plain.length > 0) return found;
  if (budget.isSpent) return { ...found, doubt: 'the time ran out' };
  if (isOpen) return { ...found, doubt: 'the solution gives no voltages, and none were found that suit it' };
  return found.isSettled ? found : { ...found, doubt: 'the power flow does not converge' };
}

/** Where a last digit is worth much, the nearest point may cost more than the gap allows, and another one nothing. */
async function noDearer(
  region: Region,
  rows: readonly PricedRow[],
  given: Point,
  nearest: Point,
  budget: Budget,
): Promise<Point> {
  const { model } = region;
  const stated = objectiveAt(model, withLeastCosts(region, given));
  const upper = stated + REPAIR_COST * Math.abs(stated);
  if (!(objectiveAt(model, nearest) > upper)) return nearest;
  const cap: Row = {
    name: 'objective',
    part: 're',
    body: model.objective,
    lower: -Infinity,
    upper,
    localOnly: false,
    group: undefined,
  };
  const capped = [...rows, { row: cap, price: PRICES.objective }];
  const point = withLeastCosts(region, (await fit(region, capped, region.completedBy(nearest), budget)).point);
  const isBetter = objectiveAt(model, point) < objectiveAt(model, nearest);
  return isBetter && isFeasible(model, point) ? point : nearest;
}

/** Those that no digit and no missing quantity can explain. */
function plainViolations(region: Region, point: Point, layout: NetworkLayout | undefined): Violation[] {
  const { model } = region;
  const ofRows = model.rows.flatMap((row, index) => {
    const violation = violationBeyondTolerance(model, index, point, layout);
    const isPlain =
      violation !== undefined &&
      variablesOf(row.body).every((variable) => region.isRead(variable)) &&
      !(excessOf(row, point) <= BEYOND_DIGITS * region.reach(row, point));
    return isPlain ? violation : [];
  });
  return worstFirst([...ofRows, ...fractionalValues(model, point)], layout);
}

function pricedRows(rows: readonly Row[], layout: NetworkLayout | undefined): PricedRow[] {
  const references = new Set(layout?.islands.map(({ anchor }) => qualifiedName('balance', anchor)));
  const isLimit = ({ name }: Row): boolean =>
    /^(?:limit_|voltage)/.test(layout?.attributions.constraints.get(name)?.role ?? '');
  return rows.map((row) => {
    if (row.lower !== row.upper || isLimit(row)) return { row, price: PRICES.inequality };
    return { row, price: row.part === 're' && references.has(row.name) ? PRICES.referenceBalance : PRICES.equation };
  });
}

/** Whether each bus with a unit has its voltage given, or else each unit there its reactive output. */
function determinesPowerFlow({ model, centre }: Region, { generators }: NetworkLayout): boolean {
  const read = new Set(model.names.filter((_, variable) => !Number.isNaN(centre[2 * variable])));
  const holdsVoltage = ({ bus }: { bus: number }): boolean => read.has(qualifiedName('V', bus));
  return (
    (generators.length === 0 || generators.some(holdsVoltage)) &&
    generators.every((unit) => holdsVoltage(unit) || read.has(qualifiedName('Qg', unit.id)))
  );
}
