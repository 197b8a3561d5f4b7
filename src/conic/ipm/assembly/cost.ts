// A model of an iteration's work, in flops at the speed of a dense factorisation, and of a solve's memory.
import { Tree } from '../../../linalg/assembly/assembly-tree';
import { newIntegers } from '../../../linalg/assembly/heap';
import { planStorage } from '../../../linalg/assembly/plan';
import { Block } from './block';
import { blockAt, blockCount, blockOf, matrixA, matrixG, rowCount, scalarCount } from './layout';
import { variableCount } from './program';

/** What a direction costs: matrix products for each semidefinite block, and flops' worth of memory traffic. */
const PRODUCTS_PER_DIRECTION = 5;
const FLOPS_PER_ROW = 300;
const FLOPS_PER_FACTOR_ENTRY = 20;
const FLOPS_PER_HESSIAN_TERM = 10;
/** Bytes of the analysis, the iterate, the directions and the scalings, by what they grow with. */
const BYTES_PER_UNKNOWN = 600;
const BYTES_PER_ROW = 260;
const BYTES_PER_ENTRY = 120;
const BYTES_PER_BOUNDARY_ROW = 50;
const BYTES_PER_SCALING_ENTRY = 16;
const BYTES_PER_SCRATCH_ENTRY = 40;

/** Forming and factoring the Newton matrix; finding one direction and its step lengths; all of the memory. */
export let factorCost: f64;
export let directionCost: f64;
export let solveBytes: f64;

export function estimateCosts(fronts: Tree): void {
  const plan = planStorage(fronts);
  const entryCounts = newIntegers(blockCount);
  for (let k = 0; k < matrixG.count; k++) entryCounts[blockOf[matrixG.row[k]]] += 1;
  factorCost = plan.flops;
  directionCost = FLOPS_PER_ROW * <f64>rowCount + FLOPS_PER_FACTOR_ENTRY * plan.factorSize;
  solveBytes = 8 * plan.size;
  solveBytes += BYTES_PER_UNKNOWN * <f64>fronts.pivots.end + BYTES_PER_BOUNDARY_ROW * <f64>fronts.boundaries.end;
  solveBytes += BYTES_PER_ROW * <f64>rowCount + BYTES_PER_ENTRY * <f64>(matrixA.count + matrixG.count);
  let largest: f64 = 0;
  for (let index = scalarCount; index < blockCount; index++) {
    const block = blockAt(index);
    if (!block.isMatrix) continue;
    const doubles = <f64>block.doubles;
    factorCost += hessianFlops(block, entryCounts[index]);
    directionCost += (PRODUCTS_PER_DIRECTION * 2 * doubles * doubles) / block.size;
    solveBytes += BYTES_PER_SCALING_ENTRY * doubles;
    largest = max(largest, doubles);
  }
  solveBytes += BYTES_PER_SCRATCH_ENTRY * largest;
}

export function hessianFlops(block: Block, entries: f64): f64 {
  return 0.5 * FLOPS_PER_HESSIAN_TERM * min(entries * entries, variableCount * (entries + 2 * <f64>block.doubles));
}
