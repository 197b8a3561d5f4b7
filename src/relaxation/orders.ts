import type { Model } from '../problem/model.js';
import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import type { RelaxationOptions } from './options.js';
import { lowestOrder, lowestRowOrder, type Hierarchy } from './facts.js';

/** `D` for everything, or `GLOB=D` for the constraints whose names match. */
export type OrderRule = number | string;

/** The option `order` as a list. A `+` parts two rules only after an order, so a name may hold one. */
export function rulesOf(order: RelaxationOptions['order'] = []): OrderRule[] {
  if (typeof order === 'object' && !Array.isArray(order))
    return Object.entries(order).map(([name, value]) => `${name}=${value}`);
  const rules: OrderRule[] = [order].flat();
  return rules.flatMap((rule): OrderRule[] =>
    typeof rule === 'number' ? [rule] : rule.split(/(?<=(?:^|[=+])\s*\d+\s*)\+/),
  );
}

export interface Orders {
  /** For each row of the model. */
  readonly rows: readonly number[];
  /** The order that every clique has at least. */
  readonly floor: number;
}

/** The order of each row: its lowest, or that of the last rule that matches it. */
export function chooseOrders(model: Model, rules: readonly OrderRule[], hierarchy: Hierarchy): Orders {
  const lowest = model.rows.map((row) => lowestRowOrder(row, model.kinds, hierarchy));
  const lowestOfObjective = lowestOrder(model.objective, model.kinds, hierarchy);
  const rows = [...lowest];
  let ofObjective = lowestOfObjective;
  for (const { glob, order } of rules.map(parseRule)) {
    const matching = model.rows.flatMap((row, index) => (glob === undefined || matches(glob, row.name) ? [index] : []));
    if (glob === undefined) ofObjective = order;
    else if (matching.length === 0) throw new InputError(`no constraint matches "${glob}"; ${describeNames(model)}`);
    for (const index of matching) rows[index] = order;
  }

  const relaxed = [...rows.keys()].filter((index) => !model.rows[index].localOnly);
  const shortfalls = relaxed
    .filter((index) => rows[index] < lowest[index])
    .map((index) => ({ owner: `constraint ${model.rows[index].name}`, given: rows[index], needed: lowest[index] }));
  if (ofObjective < lowestOfObjective) {
    shortfalls.push({ owner: 'the objective', given: ofObjective, needed: lowestOfObjective });
  }
  if (shortfalls.length > 0) {
    const { owner, given, needed } = shortfalls.reduce((worst, next) => (next.needed > worst.needed ? next : worst));
    throw new InputError(
      `order ${given} is too low for ${owner}, which needs order ${needed} in the ${hierarchy} hierarchy`,
    );
  }
  return { rows, floor: relaxed.reduce((floor, index) => Math.min(floor, rows[index]), ofObjective) };
}

/** The lowest order that fits the objective and every constraint at once. */
export function lowestCommonOrder(model: Model, hierarchy: Hierarchy): number {
  return model.rows.reduce(
    (order, row) => (row.localOnly ? order : Math.max(order, lowestRowOrder(row, model.kinds, hierarchy))),
    lowestOrder(model.objective, model.kinds, hierarchy),
  );
}

function parseRule(rule: OrderRule): { glob: string | undefined; order: number } {
  const text = String(rule);
  if (text === 'auto') throw new InputError('the order auto is for bound and bench, and stands alone');
  const equals = text.lastIndexOf('=');
  const digits = text.slice(equals + 1).trim();
  const order = Number(digits);
  if (!/^\d+$/.test(digits) || order < 1 || order > LIMITS.degree) {
    throw new InputError(
      `an order is D or GLOB=D, with D a whole number from 1 to ${LIMITS.degree}, but got "${text}"`,
    );
  }
  return { glob: equals < 0 ? undefined : text.slice(0, equals).trim(), order };
}

/** `*` stands for any run of characters and `?` for one. Only the last `*` is ever retried, so time is quadratic. */
function matches(glob: string, name: string): boolean {
  let [inGlob, inName, star, resume] = [0, 0, -1, 0];
  while (inName < name.length) {
    if (glob[inGlob] === '*') [star, resume] = [inGlob++, inName];
    else if (glob[inGlob] === '?' || glob[inGlob] === name[inName]) [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (star >= 0) [inGlob, inName] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(glob.slice(inGlob));
}

const NAMES_SHOWN = 8;

function describeNames(model: Model): string {
  const firstOfEachFamily = new Map(model.rows.toReversed().map(({ name }) => [name.replace(/\d.*/, ''), name]));
  const names = [...firstOfEachFamily.values()].reverse().slice(0, NAMES_SHOWN);
  const count = new Set(model.rows.map(({ name }) => name)).size;
  return count === 0
    ? 'the problem has 0 constraints'
    : `its ${count} constraints have names such as ${names.join(', ')}`;
}
