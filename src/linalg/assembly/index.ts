// What TypeScript sees of the linear algebra: the functions of `Kernels`, and the variables that `Arena` binds.
import { Doubles, Integers } from './arrays';
import { analysePattern } from './assembly-tree';
import { newPattern } from './pattern';
import { placePattern, planStorage, storeFronts, tree } from './storage';

export {
  forceSigns,
  leastReplacement,
  negativePivots,
  relativeReplacement,
  relativeShift,
  replacedPivots,
} from './front';
export { allocate, heapTop } from './heap';
export { factorEntries, solveFactored } from './multifrontal';
export { decomposeSymmetric, transposedProduct } from './spectrum';
export { addScaled, clear, combine, copy, dot, multiplyEntries, setScaled } from './vector';

export function analyseEntries(size: i32, signs: Doubles, count: i32, rows: Integers, columns: Integers): f64 {
  const pattern = newPattern(size, signs, count, rows, columns);
  storeFronts(analysePattern(pattern, false), signs);
  placePattern(pattern);
  return planStorage(tree).flops;
}

/** The indices of the matrix that was last analysed, in the order of their elimination. */
export function pivotOrder(): Integers {
  return tree.pivots.index;
}
