// Each operation on the product of all cones. See `IpmKernels` for what they compute.
import { Doubles, Integers } from '../../../linalg/assembly/arrays';
import { Complex, Real } from '../../../linalg/assembly/dense';
import { allocate, newDoubles, newIntegers, newRecord } from '../../../linalg/assembly/heap';
import { forEachTask, isWorthSharing } from '../../../linalg/assembly/tasks';
import { multiplyEntries } from '../../../linalg/assembly/vector';
import { allocateShared, Block, Kind } from './block';
import { blockAt, blockCount, rowCount, scalarCount } from './layout';
import * as scalars from './scalar';
import * as secondOrder from './second-order';
import * as semidefinite from './semidefinite';

/** The blocks are cut into about so many runs of equal cost, for threads to take. */
const RUNS = 16;
const FLOPS_PER_BLOCK = 300;
/** From this order on, a block that costs more than all the others shares its own matrix products instead. */
const DOMINANT_ORDER = 96;

/** An operation on the blocks that are not scalar. */
@unmanaged
class Operation {
  /** Where each run starts, and where the last ends. A dominant block follows. */
  runStarts: Integers;
  runCount: i32;
  flops: f64;
  /** The function for one block, and its arguments. It takes and returns a number of which the least is wanted. */
  onBlock: u32;
  out: Doubles;
  a: Doubles;
  b: Doubles;
  first: f64;
  second: f64;
  initial: f64;
  /** By run. */
  least: Doubles;
}

let operation = changetype<Operation>(0);
/** The scalar blocks come first, and their scalings are consecutive. */
let scalarScaling = changetype<Doubles>(0);

function scalingLength(block: Block): i32 {
  if (block.isMatrix) return 2 * block.doubles + block.size;
  return block.kind === Kind.Scalar ? 1 : block.size + 1;
}

export function allocateScalings(): void {
  let total: f64 = 0;
  let pieceLength = 0;
  for (let index = 0; index < blockCount; index++) {
    total += scalingLength(blockAt(index));
    pieceLength = max(pieceLength, blockAt(index).doubles + 3 * blockAt(index).size);
  }
  scalarScaling = changetype<Doubles>(allocate(8 * total));
  for (let index = 0, next = scalarScaling; index < blockCount; index++) {
    blockAt(index).scaling = next;
    next = next.from(scalingLength(blockAt(index)));
  }
  allocateShared(rowCount, pieceLength);
  cutIntoRuns();
}

function blockFlops(block: Block): f64 {
  return FLOPS_PER_BLOCK + (block.isMatrix ? (3 * <f64>block.doubles * block.doubles) / block.size : 0);
}

function cutIntoRuns(): void {
  let end = blockCount;
  let total: f64 = 0;
  for (let index = scalarCount; index < end; index++) total += blockFlops(blockAt(index));
  if (end > scalarCount && blockAt(end - 1).size >= DOMINANT_ORDER && 2 * blockFlops(blockAt(end - 1)) > total)
    total -= blockFlops(blockAt(--end));
  operation = newRecord<Operation>();
  operation.flops = total;
  operation.least = newDoubles(RUNS + 1);
  operation.runStarts = newIntegers(RUNS + 2, scalarCount);
  let flops: f64 = 0;
  for (let index = scalarCount; index < end; index++) {
    flops += blockFlops(blockAt(index));
    if (flops * RUNS <= total && index + 1 < end) continue;
    operation.runStarts[++operation.runCount] = index + 1;
    flops = 0;
  }
}

/** Returns the least of `initial` and the blocks' results. */
function onAllBlocks(onBlock: (op: Operation, block: Block, least: f64) => f64, initial: f64): f64 {
  const op = operation;
  op.onBlock = onBlock.index;
  op.initial = initial;
  if (!isWorthSharing(op.flops)) return onBlocks(op, scalarCount, blockCount, initial);
  forEachTask<Operation>(onRun, op, op.runCount, op.flops);
  for (let run = 0; run < op.runCount; run++) initial = min(initial, op.least[run]);
  return onBlocks(op, op.runStarts[op.runCount], blockCount, initial);
}

/** The largest blocks go first. */
function onRun(op: Operation, task: i32): void {
  const run = op.runCount - 1 - task;
  op.least[run] = onBlocks(op, op.runStarts[run], op.runStarts[run + 1], op.initial);
}

function onBlocks(op: Operation, from: i32, to: i32, least: f64): f64 {
  for (let index = from; index < to; index++) least = call_indirect<f64>(op.onBlock, op, blockAt(index), least);
  return least;
}

function setArguments(out: Doubles, a: Doubles, b: Doubles, first: f64 = 0, second: f64 = 0): void {
  operation.out = out;
  operation.a = a;
  operation.b = b;
  operation.first = first;
  operation.second = second;
}

export function updateScaling(s: Doubles, z: Doubles): bool {
  setArguments(s, s, z);
  return scalars.updateScaling(scalarScaling, s, z, scalarCount) && onAllBlocks(updateBlockScaling, 1) > 0;
}

function updateBlockScaling(op: Operation, block: Block, isInterior: f64): f64 {
  const s = op.a.from(block.firstRow), z = op.b.from(block.firstRow); // prettier-ignore
  if (isInterior === 0) return 0;
  if (block.kind === Kind.SecondOrder) return f64(secondOrder.updateScaling(block, s, z));
  if (block.kind === Kind.Symmetric) return f64(semidefinite.updateScaling<Real>(block, s, z));
  return f64(semidefinite.updateScaling<Complex>(block, s, z));
}

export function applyScaling(out: Doubles, v: Doubles, transposed: bool): void {
  multiplyEntries(out, scalarScaling, v, scalarCount);
  setArguments(out, v, v, f64(transposed));
  onAllBlocks(scaleBlock, 0);
}

function scaleBlock(op: Operation, block: Block, least: f64): f64 {
  const to = op.out.from(block.firstRow), from = op.a.from(block.firstRow); // prettier-ignore
  if (block.kind === Kind.SecondOrder) secondOrder.scale(block, to, from);
  else if (block.kind === Kind.Symmetric) semidefinite.scale<Real>(block, to, from, op.first > 0);
  else semidefinite.scale<Complex>(block, to, from, op.first > 0);
  return least;
}

export function correctorTarget(out: Doubles, ds: Doubles, dz: Doubles, weight: f64, mu: f64): void {
  scalars.correctorTarget(out, ds, dz, weight, mu, scalarCount);
  setArguments(out, ds, dz, weight, mu);
  onAllBlocks(blockCorrectorTarget, 0);
}

function blockCorrectorTarget(op: Operation, block: Block, least: f64): f64 {
  const to = op.out.from(block.firstRow), a = op.a.from(block.firstRow), b = op.b.from(block.firstRow); // prettier-ignore
  if (block.kind === Kind.SecondOrder) secondOrder.correctorTarget(block, to, a, b, op.first, op.second);
  else if (block.kind === Kind.Symmetric) semidefinite.correctorTarget<Real>(block, to, a, b, op.first, op.second);
  else semidefinite.correctorTarget<Complex>(block, to, a, b, op.first, op.second);
  return least;
}

export function centralityTarget(out: Doubles, s: Doubles, z: Doubles, low: f64, high: f64): void {
  scalars.centralityTarget(out, s, z, low, high, scalarCount);
  setArguments(out, s, z, low, high);
  onAllBlocks(blockCentralityTarget, 0);
}

function blockCentralityTarget(op: Operation, block: Block, least: f64): f64 {
  const to = op.out.from(block.firstRow), a = op.a.from(block.firstRow), b = op.b.from(block.firstRow); // prettier-ignore
  if (block.kind === Kind.SecondOrder) secondOrder.centralityTarget(block, to, a, b, op.first, op.second);
  else if (block.kind === Kind.Symmetric) semidefinite.centralityTarget<Real>(block, to, a, b, op.first, op.second);
  else semidefinite.centralityTarget<Complex>(block, to, a, b, op.first, op.second);
  return least;
}

export function stepToBoundary(d: Doubles, limit: f64): f64 {
  setArguments(d, d, d);
  return onAllBlocks(blockStep, scalars.stepToBoundary(d, limit, scalarCount));
}

function blockStep(op: Operation, block: Block, limit: f64): f64 {
  const own = op.a.from(block.firstRow);
  if (block.kind === Kind.SecondOrder) return secondOrder.stepToBoundary(block, own, limit);
  if (block.kind === Kind.Symmetric) return semidefinite.stepToBoundary<Real>(block, own, limit, op.initial);
  return semidefinite.stepToBoundary<Complex>(block, own, limit, op.initial);
}
