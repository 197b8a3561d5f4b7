import type { Model } from '../problem/model.js';

/** A group binds if its multipliers reach this share of the strongest group's. */
const BINDING_SHARE = 1e-3;

export const groupsOf = ({ rows }: Model): Set<string> => new Set(rows.flatMap(({ group }) => group ?? []));

/** The groups whose equations have a price at a local solution, dearest first. */
export function bindingGroups(model: Model, multipliers: Float64Array): string[] {
  const prices = new Map<string, number>();
  model.rows.forEach(({ group, localOnly }, row) => {
    if (group !== undefined && !localOnly) prices.set(group, (prices.get(group) ?? 0) + Math.abs(multipliers[row]));
  });
  const ranked = [...prices].sort((a, b) => b[1] - a[1]);
  return ranked.filter(([, price]) => price >= BINDING_SHARE * ranked[0][1]).map(([group]) => group);
}

/** Lets through the rows of these groups, and those of none. */
export function isInGroups({ rows }: Model, groups: ReadonlySet<string>): (row: number) => boolean {
  return (row) => rows[row].group === undefined || groups.has(rows[row].group);
}
