// The limits that a point is held at.
import { variableOf } from '../algebra/monomial.js';
import type { NetworkLayout } from '../power/layout.js';
import { compile } from '../problem/compile.js';
import { rowValue, type Row } from '../problem/model.js';
import { numberPoint } from '../problem/named.js';
import type { Problem } from '../problem/problem.js';
import type { NamedPoint } from '../problem/view.js';
import { printNearest } from './numbers.js';
import type { Table } from './table.js';

export interface BindingLimit {
  readonly row: Row;
  readonly side: 'lower' | 'upper';
  readonly variables: readonly string[];
}

/** An interior-point method stops this close to a limit, relative to its size, or closer. */
const BINDING = 1e-5;
const LIMIT_DIGITS = 6;

/** Equalities always bind, and a row for the local solver alone is no limit of the problem. */
export function bindingLimits(problem: Problem, point: NamedPoint): BindingLimit[] {
  const model = compile(problem);
  const values = numberPoint(model, point);
  return model.rows.flatMap((row): BindingLimit[] => {
    if (row.localOnly || row.lower === row.upper) return [];
    const value = rowValue(row, values);
    const side = value - row.lower < row.upper - value ? 'lower' : 'upper';
    const isModulusAtZero = row.part === 'abs' && row[side] === 0;
    const isBinding = Math.abs(value - row[side]) <= BINDING * Math.max(1, Math.abs(value));
    if (!isBinding || isModulusAtZero) return [];
    const variables = new Set(row.body.flatMap(({ monomial }) => monomial.map(variableOf)));
    return [{ row, side, variables: Array.from(variables, (variable) => model.names[variable]) }];
  });
}

export const constraintTable = (limits: readonly BindingLimit[]): Table => ({
  columns: [{ title: 'constraint' }, { title: 'at its' }, { title: 'limit', isNumeric: true }],
  rows: limits.map(({ row, side }) => [
    row.name,
    `${side} limit${{ re: '', im: ', imaginary part', abs: ', modulus' }[row.part]}`,
    printNearest(row[side], LIMIT_DIGITS),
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

export function networkLimitTable({ attributions }: NetworkLayout, limits: readonly BindingLimit[]): Table {
  const roles = [...NETWORK_LIMITS.keys()];
  const busOf = (variable: string): string[] => {
    const owner = attributions.variables.get(variable);
    return owner?.role === 'V' ? [`${owner.id}`] : [];
  };
  const rows = limits.flatMap(({ row: { name, group }, side, variables }) => {
    const { role = '', id, isAuxiliary } = attributions.constraints.get(name) ?? {};
    if (isAuxiliary) return [];
    const words = NETWORK_LIMITS.get(role)?.(`${id}`, side) ?? `${side} limit`;
    const rank = roles.includes(role) ? roles.indexOf(role) : roles.length;
    const buses = variables.flatMap(busOf).join(' and ');
    return { rank, cells: [group === undefined ? words : `${words}, in contingency ${group}`, buses, name] };
  });
  return {
    columns: [{ title: 'limit' }, { title: 'buses' }, { title: 'constraint' }],
    rows: rows.sort((a, b) => a.rank - b.rank).map(({ cells }) => cells),
  };
}
