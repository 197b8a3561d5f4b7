import type { Scalar } from '../../algebra/polynomial.js';
import { epigraphLevel, type Cost } from '../../power/elements/cost.js';
import { isTie, TIE_VARIABLES } from '../../power/elements/tie.js';
import type { Grid } from '../../power/grid.js';
import { phasor } from '../../power/phasor.js';
import { qualifiedName } from '../../power/names.js';
import { layoutOf } from '../../power/results.js';
import { FEASIBILITY_TOLERANCE } from '../../problem/model.js';
import type { Problem } from '../../problem/problem.js';
import type { CaseStruct } from './case-struct.js';
import { tableRows } from './table.js';

type StoredPoint = Record<string, Scalar>;

/** The state in the file by the problem's names, unless it is only a placeholder. */
export function storedPoint(grid: Required<Grid>, problem: Problem, source: CaseStruct): StoredPoint | undefined {
  const { buses, generators } = grid;
  const numbers = [...buses.flatMap(({ vm, va }) => [vm, va]), ...generators.flatMap(({ pg, qg }) => [pg, qg])];
  if (!numbers.every(Number.isFinite)) return undefined;
  const ties = tieState(grid, source);
  if (ties === undefined) return undefined;
  const point = Object.assign(nameState(grid), ties);
  const looksUnsolved = buses.every(({ va }) => va === buses[0].va) || generators.every(({ pg }) => pg === 0);
  return looksUnsolved && !isBalanced(problem, point) ? undefined : point;
}

/** A network of resistances, or one that is supplied locally, has flat angles at its solution. */
function isBalanced(problem: Problem, point: StoredPoint): boolean {
  const balances = new Set(layoutOf(problem)!.buses.map(({ constraints }) => constraints.balance));
  return problem.constraints.every(
    ({ name, body, lower }) =>
      !balances.has(name) || body.evaluate(point).sub(lower).abs() <= 2 * FEASIBILITY_TOLERANCE,
  );
}

function nameState({ baseMVA, buses, generators, dcLines }: Required<Grid>): StoredPoint {
  const point: StoredPoint = {};
  const setPower = (name: string, id: number, power: number, cost?: Cost): void => {
    point[qualifiedName(name, id)] = power / baseMVA;
    const level = epigraphLevel(cost, power, baseMVA);
    if (level !== undefined) point[qualifiedName(`cost_${name}`, id)] = level;
  };
  for (const { id, vm, va } of buses) point[qualifiedName('V', id)] = phasor(vm, va);
  for (const { id, pg, qg, cost, reactiveCost } of generators) {
    setPower('Pg', id, pg, cost);
    setPower('Qg', id, qg, reactiveCost);
  }
  for (const { id, pf, qf, qt, cost } of dcLines) {
    setPower('Pdc', id, pf, cost);
    setPower('Qdc_from', id, qf);
    setPower('Qdc_to', id, qt);
  }
  return point;
}

/** The voltages do not tell the flow through a tie, so it must be stored too. */
function tieState({ baseMVA, buses, branches }: Grid, source: CaseStruct): StoredPoint | undefined {
  const ties = branches.filter(isTie);
  if (ties.length === 0) return {};
  const rows = tableRows(source, 'branch');
  if (!rows.some((row) => row.raw('PF') || row.raw('QF'))) return undefined;
  const magnitudes = new Map(buses.map(({ id, vm }) => [id, vm]));
  const point: StoredPoint = {};
  for (const { id, from, r, x, b = 0, ratio = 1 } of ties) {
    const inner = (magnitudes.get(from)! / ratio) ** 2;
    const [p, q] = [rows[id - 1].raw('PF') / baseMVA, rows[id - 1].raw('QF') / baseMVA + (b / 2) * inner];
    const loss = (Math.hypot(r, x) * (p * p + q * q)) / inner;
    if (!Number.isFinite(loss)) return undefined;
    point[qualifiedName(TIE_VARIABLES.p, id)] = p;
    point[qualifiedName(TIE_VARIABLES.q, id)] = q;
    if (r !== 0 || x !== 0) point[qualifiedName(TIE_VARIABLES.loss, id)] = 1 + loss;
  }
  return point;
}
