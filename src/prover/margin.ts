import type { Terms } from '../algebra/terms.js';
import { packedIndex } from '../conic/cone-map.js';
import { rowCount, type ConicProgram } from '../conic/program.js';
import type { ConicSolution, ConicSolver } from '../conic/solver.js';
import type { Combination } from '../problem/fact.js';
import { isMomentBlock } from '../relaxation/blocks/blocks.js';
import { combinationOf, type DualPoint } from '../relaxation/multipliers.js';
import type { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import { dualConstant, openSide } from './dual-point.js';

/**
 * Solves for the objective less `margin` times each moment that is unbounded on one side, such as that of |u|^2. The
 * dual point then leaves those terms in the objective's remainder, as room in which the checker absorbs the errors.
 * A moment that was large in `x` gets less, so that each costs the bound at most about `margin`.
 */
export function solveWithMargin(
  program: ConicProgram,
  { margin, x }: { margin: number; x?: Float64Array },
  solver: ConicSolver,
  options: { budget: Budget; tolerance?: number },
): Promise<ConicSolution> {
  const linear = program.linear.map(
    (cost, column) => cost - (margin * openSide(program, column)) / Math.max(1, Math.abs(x?.[column] ?? 0)),
  );
  return solver.solve({ ...program, linear }, options);
}

/**
 * Gives a ray, which shows a program to be infeasible, the same kind of room. Whether a dual point is feasible does not
 * depend on the constants of the constraints, so one with margins is found where those constants admit x = 0. Enough
 * of the ray is then added to make up for its constant term.
 */
export async function rayWithMargin(
  program: ConicProgram,
  ray: DualPoint,
  solver: ConicSolver,
  budget: Budget,
): Promise<DualPoint> {
  const room = await solver.solve(
    {
      linear: program.linear.map((_, column) => -openSide(program, column)),
      quadratic: program.quadratic.map(() => 0),
      constant: 0,
      cones: program.cones,
      equalities: { ...program.equalities, constant: program.equalities.constant.map(() => 0) },
      rows: { ...program.rows, constant: centreOfCones(program) },
    },
    { budget },
  );
  const length = (2 * Math.abs(dualConstant(program, room)) + 1) / dualConstant(program, ray);
  return { y: room.y.map((y, k) => y + length * ray.y[k]), z: room.z.map((z, k) => z + length * ray.z[k]) };
}

function centreOfCones({ cones, rows }: ConicProgram): Float64Array {
  const centre = new Float64Array(rows.constant.length);
  let offset = 0;
  for (const cone of cones) {
    if (cone.kind === 'nonnegative') centre.fill(1, offset, offset + cone.size);
    else if (cone.kind === 'second-order') centre[offset] = 1;
    else for (let i = 0; i < cone.size; i++) centre[offset + packedIndex(cone, i, i)] = 1;
    offset += rowCount(cone);
  }
  return centre;
}

/** Like `combinationOf`, but keeps every moment matrix's basis, even with no square: terms are absorbed over them. */
export function absorbingCombination(relaxation: Relaxation, objective: Terms, dual: DualPoint): Combination {
  const combination = combinationOf(relaxation, objective, dual);
  const listed = new Set(combination.squares.map(({ basis }) => basis));
  const idle = relaxation.layout.matrices
    .map(({ matrix }) => matrix.block)
    .filter((block) => isMomentBlock(block) && !listed.has(block.basis));
  return {
    ...combination,
    squares: [...combination.squares, ...idle.map(({ basis }) => ({ facts: [], basis, factor: [] }))],
  };
}
