// What TypeScript sees of the solver: the functions of `IpmKernels`, and the variables that `Arena` reads and sets.
import { tree } from '../../../linalg/assembly/storage';
import { allocateScalings } from './cones';
import { estimateCosts } from './cost';
import { equilibrate } from './equilibration';
import { layOut } from './layout';
import { analyseNewtonMatrix, listSingleEntries, placeBlocks, storeNewtonFronts } from './newton-matrix';

export { lambda } from './block';
export { applyScaling, centralityTarget, correctorTarget, stepToBoundary, updateScaling } from './cones';
export { directionCost, factorCost, solveBytes } from './cost';
export { farthestRow, farthestViolatedRow, objectiveUnit, scaleObjective, unscale } from './equilibration';
export { constantH, identity, longCount, matrixA, matrixG, rowCount } from './layout';
export { largestMagnitude, minimumOverBox, weightedMagnitude } from './measures';
export { factorNewtonMatrix } from './newton-matrix';
export {
  addProduct,
  coneCount,
  givenCones,
  givenEqualities,
  givenRows,
  linear,
  lower,
  quadratic,
  upper,
  variableCount,
} from './program';

// What tasks read, so that helper threads get it.
export { entryRow, entrySlot, entryValue, scratchLength, scratchStart } from './block';
export { mostTerms, termTables } from './hessian';
export { blockTable, rowPosition } from './layout';

export function estimateProgram(): void {
  layOut();
  listSingleEntries();
  estimateCosts(analyseNewtonMatrix());
}

export function scaleProgram(): void {
  layOut();
  allocateScalings();
  equilibrate();
  listSingleEntries();
}

export function makeFronts(): void {
  storeNewtonFronts(analyseNewtonMatrix());
}

export function fitIntoFronts(): bool {
  if (!placeBlocks()) return false;
  estimateCosts(tree);
  return true;
}
