// Limits in words: those that a point is held at, and those that conflict.
import { variablesOf } from '../algebra/terms.js';
import type { NetworkLayout } from '../power/layout.js';
import type { BindingLimit } from '../problem/binding.js';
import { compile } from '../problem/compile.js';
import type { Row } from '../problem/model.js';
import type { Problem } from '../problem/problem.js';
import { printNearest } from './numbers.js';
import type { Table } from './table.js';

export interface HeldLimit extends BindingLimit {
  readonly row: Row;
  readonly variables: readonly string[];
}

const LIMIT_DIGITS = 6;
const MULTIPLIER_DIGITS = 4;

export function heldLimits(problem: Problem, binding: readonly BindingLimit[]): HeldLimit[] {
  const { rows, names } = compile(problem);
  const byName = new Map(rows.map((row) => [`${row.part} ${row.name}`, row]));
  return binding.flatMap((limit) => {
    const row = byName.get(`${limit.part} ${limit.constraint}`);
    return row ? { ...limit, row, variables: variablesOf(row.body).map((variable) => names[variable]) } : [];
  });
}

export const constraintTable = (limits: readonly HeldLimit[]): Table => ({
  columns: [
    { title: 'constraint' },
    { title: 'at its' },
    { title: 'limit', isNumeric: true },
    { title: 'multiplier', isNumeric: true },
  ],
  rows: limits.map(({ row, side, multiplier }) => [
    row.name,
    `${side} limit${{ re: '', im: ', imaginary part', abs: ', modulus' }[row.part]}`,
    printNearest(row[side], LIMIT_DIGITS),
    printNearest(multiplier, MULTIPLIER_DIGITS),
  ]),
});

/** The limits of a network's elements by role, most telling first. */
const NETWORK_LIMITS = new Map<string, (id: string, side: string) => string>([
  ['flow_from', (id) => `rating of branch ${id}, at its from end`],
  ['flow_to', (id) => `rating of branch ${id}, at its to end`],
  ['current_from', (id) => `current rating of branch ${id}, at its from end`],
  ['current_to', (id) => `current rating of branch ${id}, at its to end`],
  ['angle_min', (id) => `lower angle limit of branch ${id}`],
  ['angle_max', (id) => `upper angle limit of branch ${id}`],
  ['voltage', (id, side) => `${side} voltage limit of bus ${id}`],
  ['limit_Pg', (id, side) => `${side} active limit of generator ${id}`],
  ['limit_Qg', (id, side) => `${side} reactive limit of generator ${id}`],
]);

/** Undefined for a constraint that has no words but its name. */
export function limitInWords({ attributions }: NetworkLayout, constraint: string, side = ''): string | undefined {
  const { role = '', id, label } = attributions.constraints.get(constraint) ?? {};
  const words = NETWORK_LIMITS.get(role)?.(`${id}`, side).trim();
  return words && label !== undefined ? `${words}, in contingency ${label}` : words;
}

export function networkLimitTable(layout: NetworkLayout, limits: readonly HeldLimit[]): Table {
  const { attributions } = layout;
  const roles = [...NETWORK_LIMITS.keys()];
  const busOf = (variable: string): string[] => {
    const owner = attributions.variables.get(variable);
    return owner?.role === 'V' ? [`${owner.id}`] : [];
  };
  const rows = limits.map(({ constraint, side, variables, multiplier, unit }) => {
    const role = attributions.constraints.get(constraint)?.role ?? '';
    const words = limitInWords(layout, constraint, side) ?? `${side} limit`;
    const worth = [printNearest(multiplier, MULTIPLIER_DIGITS), unit.replace(/^per |(?<=degree)s/, '')];
    const cells = [words, variables.flatMap(busOf).join(' and '), constraint, ...worth];
    return { rank: roles.includes(role) ? roles.indexOf(role) : roles.length, multiplier, cells };
  });
  const saving = { title: `saves, in ${layout.objective === 'cost' ? '$/h' : 'MW'}`, isNumeric: true };
  return {
    columns: [{ title: 'limit' }, { title: 'buses' }, { title: 'constraint' }, saving, { title: 'per' }],
    rows: rows.sort((a, b) => a.rank - b.rank || b.multiplier - a.multiplier).map(({ cells }) => cells),
  };
}
