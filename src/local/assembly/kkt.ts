// The matrix [[H + diag(d), J'], [J, -diag(e)]] of the Newton equations, where H is the Hessian of the Lagrangian and
// J the Jacobian of all functions but the last, which is the objective. Its pattern is analysed once.
import { analyseEntries } from '../../linalg/assembly';
import { Doubles, Integers } from '../../linalg/assembly/arrays';
import { newDoubles, newIntegers } from '../../linalg/assembly/heap';
import { factorEntries, negativePivots } from '../../linalg/assembly/multifrontal';
import { solveFactored } from '../../linalg/assembly/substitution';
import { copy, multiplyEntries } from '../../linalg/assembly/vector';
import { pairsAmong, variableCount } from './atoms';
import { entriesOfRow, jacobianColumns as columns, jacobianStarts as starts, rowCount } from './functions';
import { hessianColumns, hessianCount, hessianRows } from './triangle';

/**
 * Each e is raised by this share of the square of its row, which bounds the growth of the factors under static pivots.
 * Refinement takes it out again.
 */
const DUAL_REGULARIZATION = 1e-13;
/** An inequality in no more variables than this is folded into the Hessian, which it fills in little. */
const SHORT_ROW = 8;

/** The rows of J that the factorisation has, and those that are folded into H as J' J / e. */
let keptCount: i32;
let kept!: Integers;
let foldedCount: i32;
let folded!: Integers;
/** What is factored: the diagonal, H, the kept rows, the folded rows. */
let values!: Doubles;
let foldWeights!: Doubles;
let reduced!: Doubles;
/** Those of the last factorisation. */
let hessian!: Doubles;
let jacobian!: Doubles;
export let diagonal!: Doubles;

/** After `defineFunctions`. */
export function analyseKkt(isInequality: Integers): void {
  kept = newIntegers(rowCount);
  folded = newIntegers(rowCount);
  let count = variableCount + hessianCount;
  for (let row = 0; row < rowCount; row++) {
    const isFolded = isInequality[row] === 1 && entriesOfRow(row) <= SHORT_ROW;
    if (isFolded) folded[foldedCount++] = row;
    else kept[keptCount++] = row;
    count += isFolded ? <i32>pairsAmong(entriesOfRow(row)) : 1 + entriesOfRow(row);
  }
  const size = variableCount + keptCount;
  const signs = newDoubles(size);
  for (let i = 0; i < size; i++) signs[i] = i < variableCount ? 1 : -1;
  // The pattern is needed only until there are values, and has their size.
  values = newDoubles(count);
  const pattern = changetype<Integers>(values);
  writePattern(pattern, pattern.from(count));
  analyseEntries(size, signs, count, pattern, pattern.from(count));
  foldWeights = newDoubles(foldedCount);
  reduced = newDoubles(size);
}

/** In the order in which `factorKkt` writes the values. */
function writePattern(is: Integers, js: Integers): void {
  let next = 0;
  for (let i = 0; i < variableCount; i++) next = put(is, js, next, i, i);
  for (let k = 0; k < hessianCount; k++) next = put(is, js, next, hessianRows[k], hessianColumns[k]);
  for (let r = 0, i = variableCount; r < keptCount; r++, i++) {
    next = put(is, js, next, i, i);
    for (let k = starts[kept[r]]; k < starts[kept[r] + 1]; k++) next = put(is, js, next, i, columns[k]);
  }
  for (let r = 0; r < foldedCount; r++) {
    for (let j = starts[folded[r]]; j < starts[folded[r] + 1]; j++) {
      for (let k = starts[folded[r]]; k <= j; k++) next = put(is, js, next, columns[j], columns[k]);
    }
  }
}

function put(is: Integers, js: Integers, at: i32, i: i32, j: i32): i32 {
  is[at] = max(i, j);
  js[at] = min(i, j);
  return at + 1;
}

/** Returns how many more negative eigenvalues there are than at a minimum, which has one for each row of J. */
export function factorKkt(h: Doubles, j: Doubles, d: Doubles): i32 {
  hessian = h;
  jacobian = j;
  diagonal = d;
  copy(values, diagonal, variableCount);
  copy(values.from(variableCount), hessian, hessianCount);
  let next = variableCount + hessianCount;
  for (let r = 0; r < keptCount; r++) {
    values[next++] = pivotOf(kept[r]);
    for (let k = starts[kept[r]]; k < starts[kept[r] + 1]; k++) values[next++] = jacobian[k];
  }
  for (let r = 0; r < foldedCount; r++) {
    const first = starts[folded[r]];
    foldWeights[r] = -1 / pivotOf(folded[r]);
    for (let k = first, end = starts[folded[r] + 1]; k < end; k++) {
      const weighted = foldWeights[r] * jacobian[k];
      for (let l = first; l <= k; l++) values[next++] = weighted * jacobian[l];
    }
  }
  factorEntries(values);
  return negativePivots - keptCount;
}

function pivotOf(row: i32): f64 {
  let square: f64 = 0;
  for (let k = starts[row]; k < starts[row + 1]; k++) square += jacobian[k] * jacobian[k];
  return diagonal[variableCount + row] - DUAL_REGULARIZATION * max(1, square);
}

/** In place, with the regularised factors. */
export function solveRoughly(vector: Doubles): void {
  const ofRows = vector.from(variableCount);
  copy(reduced, vector, variableCount);
  for (let r = 0; r < keptCount; r++) reduced[variableCount + r] = ofRows[kept[r]];
  for (let r = 0; r < foldedCount; r++) {
    const weighted = foldWeights[r] * ofRows[folded[r]];
    for (let k = starts[folded[r]], end = starts[folded[r] + 1]; k < end; k++)
      reduced[columns[k]] += jacobian[k] * weighted;
  }
  solveFactored(reduced);
  copy(vector, reduced, variableCount);
  for (let r = 0; r < keptCount; r++) ofRows[kept[r]] = reduced[variableCount + r];
  for (let r = 0; r < foldedCount; r++) {
    let excess = -ofRows[folded[r]];
    for (let k = starts[folded[r]], end = starts[folded[r] + 1]; k < end; k++)
      excess += jacobian[k] * reduced[columns[k]];
    ofRows[folded[r]] = foldWeights[r] * excess;
  }
}

/** By the whole matrix, with nothing folded and no regularisation. */
export function multiplyKkt(vector: Doubles, product: Doubles): void {
  multiplyEntries(product, diagonal, vector, variableCount + rowCount);
  for (let k = 0; k < hessianCount; k++) {
    const row = hessianRows[k];
    const column = hessianColumns[k];
    product[row] += hessian[k] * vector[column];
    if (row !== column) product[column] += hessian[k] * vector[row];
  }
  for (let row = 0, i = variableCount; row < rowCount; row++, i++) {
    let sum = product[i];
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      sum += jacobian[k] * vector[columns[k]];
      product[columns[k]] += jacobian[k] * vector[i];
    }
    product[i] = sum;
  }
}
