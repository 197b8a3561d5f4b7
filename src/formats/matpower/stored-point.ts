import type { Scalar } from '../../algebra/polynomial.js';
import { epigraphLevel, type Cost } from '../../power/elements/cost.js';
import { isTie } from '../../power/elements/tie.js';
import type { Grid } from '../../power/grid.js';
import { phasor } from '../../power/phasor.js';
import { qualifiedName } from '../../power/names.js';
import { layoutOf } from '../../power/results.js';
import { FEASIBILITY_TOLERANCE } from '../../problem/model.js';
import type { Problem } from '../../problem/problem.js';

type StoredPoint = Record<string, Scalar>;

/** The state in the file by the problem's names, unless it is only a placeholder. */
export function storedPoint(grid: Required<Grid>, problem: Problem): StoredPoint | undefined {
  const { buses, generators } = grid;
  const numbers = [...buses.flatMap(({ vm, va }) => [vm, va]), ...generators.flatMap(({ pg, qg }) => [pg, qg])];
  // The voltages do not tell the flow through a tie.
  if (!numbers.every(Number.isFinite) || grid.branches.some(isTie)) return undefined;
  const point = nameState(grid);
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
