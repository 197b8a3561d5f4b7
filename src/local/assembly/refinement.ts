// Iterative refinement by conjugate residuals (Eisenstat, Elman and Schultz, 1983). Plain refinement stalls on each
// direction where the regularisation outweighs the matrix, as with nearly dependent constraints; this removes one
// such direction a step.
import { Doubles } from '../../linalg/assembly/arrays';
import { newDoubles } from '../../linalg/assembly/heap';
import { addScaled, clear, dot, multiplyEntries, setScaled } from '../../linalg/assembly/vector';
import { variableCount } from './atoms';
import { rowCount } from './functions';
import { diagonal, multiplyKkt, solveRoughly } from './kkt';

const MAX_STEPS = 10;
const REFINED = 1e-9;
/** It gives up after this many steps in a row that each leave more than this share of the residual. */
const STALLED_STEPS = 2;
const STALLED_SHARE = 0.7;

let size: i32;
let weights!: Doubles;
let residual!: Doubles;
/** Of each step, one after another. */
let directions!: Doubles;
let images!: Doubles;

export function prepareRefinement(): void {
  size = variableCount + rowCount;
  weights = newDoubles(size);
  residual = newDoubles(size);
  directions = newDoubles(MAX_STEPS * size);
  images = newDoubles(MAX_STEPS * size);
}

/** With the matrix last factored. Returns the residual's weighted norm relative to that of the right side. */
export function solveKkt(rhs: Doubles, solution: Doubles): f64 {
  // The equation of an inequality far from its bound has a huge e, and would drown the others.
  for (let i = 0; i < size; i++) weights[i] = 1 / max(1, -diagonal[i]);
  multiplyEntries(residual, weights, rhs, size);
  const scale = sqrt(dot(residual, residual, size));
  clear(solution, size);
  if (scale === 0) return 0;
  let error: f64 = 1;
  for (let k = 0, slowSteps = 0; k < MAX_STEPS && error > REFINED && slowSteps < STALLED_STEPS; k++) {
    findStep(k);
    const length = dot(residual, images.from(k * size), size);
    if (!isFinite(length)) return k === 0 ? NaN : error;
    addScaled(solution, length, directions.from(k * size), size);
    addScaled(residual, -length, images.from(k * size), size);
    const before = error;
    error = sqrt(dot(residual, residual, size)) / scale;
    slowSteps = error > STALLED_SHARE * before ? slowSteps + 1 : 0;
  }
  return error;
}

/** A direction whose weighted image has length 1 and is orthogonal to those of the steps before. */
function findStep(k: i32): void {
  const direction = directions.from(k * size);
  const image = images.from(k * size);
  for (let i = 0; i < size; i++) direction[i] = residual[i] / weights[i];
  solveRoughly(direction);
  multiplyKkt(direction, image);
  multiplyEntries(image, image, weights, size);
  for (let earlier = 0; earlier < k; earlier++) {
    const overlap = dot(image, images.from(earlier * size), size);
    addScaled(image, -overlap, images.from(earlier * size), size);
    addScaled(direction, -overlap, directions.from(earlier * size), size);
  }
  const inverseLength = 1 / sqrt(dot(image, image, size));
  setScaled(image, inverseLength, image, size);
  setScaled(direction, inverseLength, direction, size);
}
