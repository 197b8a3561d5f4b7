// The Newton matrix [[P + G'W'W G, A'], [A, 0]]. Each block of G is a clique in it. Long rows of G are left out of
// that product and follow the rows of A, with -s/z on the diagonal. The single entries are the diagonal and those rows.
import { Doubles } from '../../../linalg/assembly/arrays';
import { analysePattern, Tree } from '../../../linalg/assembly/assembly-tree';
import { Front } from '../../../linalg/assembly/front';
import { newDoubles, newIntegers } from '../../../linalg/assembly/heap';
import { groupByKey, Lists, newLists } from '../../../linalg/assembly/lists';
import { factorWithCliques } from '../../../linalg/assembly/multifrontal';
import { newPattern, Pattern } from '../../../linalg/assembly/pattern';
import { cliquePlaces, frontAt, frontCliques, placePattern, storeFronts, tree } from '../../../linalg/assembly/storage';
import { bindEntries } from './block';
import { hessianFlops } from './cost';
import { addHessian, allocateTerms } from './hessian';
import { blockAt, blockCount, blockOf, longCount, matrixA, matrixG } from './layout';
import { givenEqualities, newCoordinates, quadratic, variableCount } from './program';

/** Added to each pivot with its sign, so that free variables and empty equalities have one. */
const ABSOLUTE_SHIFT = 1e-12;

let pattern = changetype<Pattern>(0);
let values = changetype<Doubles>(0);
/** The number of variables of the program for which the fronts were made. */
let analysedVariables: i32;

export function listSingleEntries(): void {
  const firstLong = variableCount + givenEqualities.count;
  const size = firstLong + longCount;
  const count = size + matrixA.count + longEntryCount();
  pattern = newPattern(size, newDoubles(size), 0, newIntegers(count), newIntegers(count));
  values = newDoubles(count);
  for (let i = 0; i < size; i++) {
    pattern.signs[i] = i < variableCount ? 1 : -1;
    addEntry(i, i, i < variableCount ? quadratic[i] + ABSOLUTE_SHIFT : -ABSOLUTE_SHIFT);
  }
  for (let k = 0; k < matrixA.count; k++) addEntry(variableCount + matrixA.row[k], matrixA.column[k], matrixA.value[k]);
  for (let k = 0; pattern.entryCount < count; k++)
    addEntry(firstLong + matrixG.row[k], matrixG.column[k], matrixG.value[k]);
}

function addEntry(row: i32, column: i32, value: f64): void {
  pattern.rows[pattern.entryCount] = row;
  pattern.columns[pattern.entryCount] = column;
  values[pattern.entryCount++] = value;
}

function longEntryCount(): i32 {
  let count = 0;
  while (count < matrixG.count && matrixG.row[count] < longCount) count++;
  return count;
}

export function analyseNewtonMatrix(): Tree {
  pattern.cliques = blockVariables();
  return analysePattern(pattern, true);
}

export function storeNewtonFronts(fronts: Tree): void {
  storeFronts(fronts, pattern.signs);
  analysedVariables = variableCount;
}

/** The distinct variables of each block that has more than one. */
function blockVariables(): Lists {
  const g = matrixG;
  const lastSeenBy = newIntegers(variableCount, -1);
  const lists = newLists(0, newIntegers(blockCount + 1), newIntegers(g.count));
  for (let k = longEntryCount(); k < g.count;) {
    const block = blockOf[g.row[k]];
    let used = lists.end;
    for (; k < g.count && blockOf[g.row[k]] === block; k++) {
      if (lastSeenBy[g.column[k]] !== block) lists.index[used++] = g.column[k];
      lastSeenBy[g.column[k]] = block;
    }
    if (used > lists.end + 1) lists.start[++lists.count] = used;
  }
  return lists;
}

/** Finds each block's place in the fronts that are stored. False if the program does not fit in them. */
export function placeBlocks(): bool {
  if (analysedVariables !== variableCount || tree.pivots.end !== pattern.size) return false;
  const blocks = sortByBlock();
  for (let index = 0; index < longCount; index++) blocks.start[index] = blocks.start[longCount];
  let most = 0;
  for (let index = 0; index < blockCount; index++) {
    blockAt(index).firstEntry = blocks.start[index];
    blockAt(index).endEntry = blocks.start[index + 1];
    most = max(most, blocks.length(index));
  }
  pattern.cliques = blocks;
  if (!placePattern(pattern)) return false;
  bindEntries(matrixG.row, matrixG.value, cliquePlaces);
  allocateTerms(most);
  for (let index = 0; index < tree.pivots.count; index++) {
    let flops: f64 = 0;
    for (let k = frontCliques.start[index]; k < frontCliques.start[index + 1]; k++)
      flops += hessianFlops(blockAt(frontCliques.index[k]), blocks.length(frontCliques.index[k]));
    frontAt(index).cliqueFlops = <f32>flops;
  }
  return true;
}

/** Sorts G by block, and within a block in the order of elimination. Returns the variables of each block's entries. */
function sortByBlock(): Lists {
  const g = matrixG;
  const keys = newIntegers(g.count);
  for (let k = 0; k < g.count; k++) keys[k] = tree.pivotOf[g.column[k]];
  const byPivot = groupByKey(keys, g.count, pattern.size).index;
  for (let k = 0; k < g.count; k++) keys[k] = blockOf[g.row[byPivot[k]]];
  const blocks = groupByKey(keys, g.count, blockCount);
  const sorted = newCoordinates(g.count);
  for (let k = 0; k < g.count; k++) {
    const source = byPivot[blocks.index[k]];
    sorted.row[k] = g.row[source];
    sorted.column[k] = g.column[source];
    sorted.value[k] = g.value[source];
  }
  g.row = sorted.row;
  g.column = blocks.index = sorted.column;
  g.value = sorted.value;
  return blocks;
}

export function factorNewtonMatrix(): void {
  for (let i = 0; i < longCount; i++) {
    const w = blockAt(i).scaling[0];
    values[pattern.size - longCount + i] = -1 / (w * w);
  }
  factorWithCliques(values, addHessians);
}

function addHessians(front: Front): void {
  for (let k = frontCliques.start[front.index]; k < frontCliques.start[front.index + 1]; k++)
    addHessian(blockAt(frontCliques.index[k]));
}
