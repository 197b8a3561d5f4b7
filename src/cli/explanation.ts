// The lines of a summary that say what binds, and why nothing fits.
import type { Result } from '../api/result.js';
import type { Violation } from '../power/violations.js';
import { printNearest } from '../report/numbers.js';

type Line = readonly [label: string, text: string];

const SHOWN = { binding: 4, amounts: 5, names: 10 };
const DIGITS = 3;

export function explanationLines(result: Result): Line[] {
  const { losses, binding, violations, conflict, relief, outages } = result;
  const lines: Line[] = [];
  if (losses !== null && result.branches?.length) lines.push(['losses', `${printNearest(losses, DIGITS + 1)} MW`]);
  if (binding?.length) {
    // Multipliers in different units cannot be compared, and an engineer looks for the branches first.
    const rank = (unit: string): number => ['per unit', 'MVAr', 'MW', 'degrees', 'MVA'].indexOf(unit);
    const sorted = binding.toSorted((a, b) => rank(b.unit) - rank(a.unit) || b.multiplier - a.multiplier);
    const names = sorted.map(({ constraint }) => constraint);
    lines.push(['binding', some(names, SHOWN.binding)]);
  }
  if (violations?.length) lines.push(['violates', amounts(violations)]);
  if (conflict) lines.push(['conflict', some(conflict, SHOWN.names) || 'the equations alone admit no point']);
  if (relief) lines.push(['relief', `loosen ${amounts(relief)}`]);
  for (const status of ['infeasible', 'binding'] as const) {
    const labels = outages?.filter((outage) => outage.status === status).map(({ label }) => label) ?? [];
    if (labels.length > 0) lines.push(['outages', `${status}: ${some(labels, SHOWN.amounts)}`]);
  }
  const counts = ['slack', 'islanding', 'unknown'].flatMap((status) => {
    const count = outages?.filter((outage) => outage.status === status).length;
    return count ? `${count} ${status}` : [];
  });
  if (counts.length > 0) lines.push(['outages', counts.join(', ')]);
  return lines;
}

const amounts = (list: readonly Violation[]): string =>
  some(
    list.map(({ constraint, amount, unit }) => `${constraint} by ${printNearest(amount, DIGITS)} ${unit}`.trimEnd()),
    SHOWN.amounts,
  );

const some = (items: readonly string[], most: number): string =>
  items.slice(0, most).join(', ') + (items.length > most ? `, and ${items.length - most} more with --json` : '');
