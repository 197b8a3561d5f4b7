// What TypeScript sees of the linear algebra: the functions of `Kernels`, and the variables that `Arena` binds.
import { Doubles, Integers } from './arrays';
import { analysePattern } from './assembly-tree';
import { newPattern } from './pattern';
import { placePattern, plan, storeFronts, tree } from './storage';

export { forceSigns, leastReplacement, relativeReplacement, relativeShift } from './elimination';
export { allocate, heapTop } from './heap';
export { factorEntries, negativePivots, replacedPivots } from './multifrontal';
export { solveFactored } from './substitution';
export { activeThreads, mostThreads, runTask, sharedArguments } from './tasks';
export { decomposeSymmetric, transposedProduct } from './spectrum';
export { addScaled, clear, combine, copy, dot, multiplyEntries, setScaled } from './vector';

// What tasks read, so that helper threads get it.
export { pivotSigns } from './elimination';
export { scratchTable } from './front';
export { cliquePlaces, entryPlaces, frontCliques, frontEntries, frontTable, orderedVector, plan } from './storage';

export function analyseEntries(size: i32, signs: Doubles, count: i32, rows: Integers, columns: Integers): f64 {
  const pattern = newPattern(size, signs, count, rows, columns);
  storeFronts(analysePattern(pattern, false), signs);
  placePattern(pattern);
  return plan.flops;
}

/** The indices of the matrix that was last analysed, in the order of their elimination. */
export function pivotOrder(): Integers {
  return tree.pivots.index;
}

export function factorisationCost(): f64 {
  return plan.cost;
}
