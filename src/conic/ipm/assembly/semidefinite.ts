// A real or complex semidefinite cone, with A o B = (A B + B A) / 2. Its scaling is W(X) = Q X Q^H, stored as Q, Q^H
// and the diagonal of lambda. Vector arguments are packed, and start at the block's first row.
import { Doubles } from '../../../linalg/assembly/arrays';
import {
  adjoint,
  adjointProduct,
  cholesky,
  conjugate,
  Dense,
  partCount,
  scalar,
  scaled,
  setIdentity,
  squaredModulus,
} from '../../../linalg/assembly/dense';
import { eigenDecompose, ritzValues } from '../../../linalg/assembly/eigen';
import { clear } from '../../../linalg/assembly/vector';
import { Block, lambda, scratch, towardsBand } from './block';
import { pack, packedLength, unpack } from './packing';

/** From this order on, products skip zeros and Lanczos's method finds the step. */
const LARGE_ORDER = 48;
const SPARSE_RATIO = 12;
/** Lanczos's estimate is trusted while the spectrum is no wider than this many times its negative part. */
const LANCZOS_SPREAD = 30;
const LANCZOS_STEPS = 24;

export function matrix<F>(piece: i32): Dense<F> {
  return changetype<Dense<F>>(scratch(piece));
}

export function scalingMatrix<F>(block: Block): Dense<F> {
  return changetype<Dense<F>>(block.scaling);
}

function scalingAdjoint<F>(block: Block): Dense<F> {
  return scalingMatrix<F>(block).from(block.size * block.size);
}

function lambdaDiagonal<F>(block: Block): Doubles {
  return block.scaling.from(partCount<F>(2 * block.size * block.size));
}

/** With Z = L L^H and L^H S L = V diag(lambda)^2 V^H, the scaling is Q^H = L V diag(lambda)^(-1/2). */
export function updateScaling<F>(block: Block, s: Doubles, z: Doubles): bool {
  const n = block.size;
  const factor = scalingAdjoint<F>(block);
  const diagonal = lambdaDiagonal<F>(block);
  unpack<F>(factor, z, n);
  if (!cholesky<F>(factor, n)) return false;
  for (let j = 1; j < n; j++) for (let i = 0; i < j; i++) factor[j * n + i] = scalar(0);
  eigenDecompose<F>(congruence<F>(factor, s, n), n, diagonal, factor, n, scratch(1));
  let packed = lambda.from(block.firstRow);
  for (let j = 0; j < n; j++) {
    if (!(diagonal[j] > 0)) return false;
    diagonal[j] = sqrt(diagonal[j]);
    const weight = 1 / sqrt(diagonal[j]);
    for (let i = 0; i < n; i++) factor[j * n + i] = scaled(factor[j * n + i], weight);
    packed[0] = diagonal[j];
    packed = packed.from(packedLength<F>(j, n));
  }
  adjoint<F>(scalingMatrix<F>(block), factor, n);
  return true;
}

/** The lower triangle of B^H X B, in scratch piece 0. */
function congruence<F>(b: Dense<F>, x: Doubles, n: i32): Dense<F> {
  unpack<F>(matrix<F>(0), x, n);
  adjointProduct<F>(matrix<F>(1), matrix<F>(0), b, n, n, false);
  adjointProduct<F>(matrix<F>(0), b, matrix<F>(1), n, n, true);
  return matrix<F>(0);
}

/** out = W v, or W'v. */
export function scale<F>(block: Block, out: Doubles, v: Doubles, transposed: bool): void {
  const n = block.size;
  const b = transposed ? scalingMatrix<F>(block) : scalingAdjoint<F>(block);
  const isSparse =
    !transposed && n >= LARGE_ORDER && SPARSE_RATIO * countNonzeros(v, block.endRow - block.firstRow) < n * n;
  pack<F>(out, isSparse ? sparseCongruence<F>(block, v) : congruence<F>(b, v, n), n);
}

function countNonzeros(v: Doubles, length: i32): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) count += i32(v[i] !== 0);
  return count;
}

/** The lower triangle of Q X Q^H for a sparse X, in scratch piece 0. */
function sparseCongruence<F>(block: Block, x: Doubles): Dense<F> {
  const n = block.size;
  const full = matrix<F>(0);
  const left = matrix<F>(2);
  unpack<F>(full, x, n);
  clear(left.parts, block.doubles);
  for (let j = 0; j < n; j++) {
    for (let k = 0; k < n; k++) {
      if (squaredModulus(full[j * n + k]) > 0)
        left.from(j * n).addMultiple(full[j * n + k], scalingMatrix<F>(block).from(k * n), n);
    }
  }
  adjoint<F>(matrix<F>(1), left, n);
  adjointProduct<F>(full, scalingAdjoint<F>(block), matrix<F>(1), n, n, true);
  return full;
}

/** The lower triangle of factor A o B, in scratch piece 0. */
function jordanProduct<F>(a: Doubles, b: Doubles, factor: f64, n: i32): Dense<F> {
  const result = matrix<F>(0);
  const product = matrix<F>(2);
  unpack<F>(result, a, n);
  unpack<F>(matrix<F>(1), b, n);
  adjointProduct<F>(product, result, matrix<F>(1), n, n, false);
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      result[j * n + i] = scaled(f64x2.add(product[j * n + i], conjugate(product[i * n + j])), 0.5 * factor);
    }
  }
  return result;
}

/** Solves lambda o out = A, from the lower triangle of A. */
function divideByLambda<F>(block: Block, out: Doubles, a: Dense<F>): void {
  const n = block.size;
  const diagonal = lambdaDiagonal<F>(block);
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) a[j * n + i] = scaled(a[j * n + i], 2 / (diagonal[i] + diagonal[j]));
  }
  pack<F>(out, a, n);
}

export function correctorTarget<F>(block: Block, out: Doubles, ds: Doubles, dz: Doubles, weight: f64, mu: f64): void {
  const n = block.size;
  const diagonal = lambdaDiagonal<F>(block);
  const product = jordanProduct<F>(ds, dz, -weight, n);
  for (let j = 0; j < n; j++) product[j * n + j] = scalar(product.real(j * n + j) + mu - diagonal[j] * diagonal[j]);
  divideByLambda<F>(block, out, product);
}

/** Whether sign (A - shift I) is positive definite, from the lower triangle of A. */
function isDefinite<F>(a: Dense<F>, sign: f64, shift: f64, n: i32): bool {
  const trial = matrix<F>(1);
  for (let j = 0; j < n; j++) {
    trial[j * n + j] = scalar(sign * (a.real(j * n + j) - shift));
    for (let i = j + 1; i < n; i++) trial[j * n + i] = scaled(a[j * n + i], sign);
  }
  return cholesky<F>(trial, n);
}

export function centralityTarget<F>(block: Block, out: Doubles, s: Doubles, z: Doubles, low: f64, high: f64): void {
  const n = block.size;
  const product = jordanProduct<F>(s, z, 1, n);
  if (isDefinite<F>(product, 1, low, n) && isDefinite<F>(product, -1, high, n)) {
    clear(out, block.endRow - block.firstRow);
    return;
  }
  const vectors = matrix<F>(1);
  const values = scratch(2);
  setIdentity<F>(vectors, n);
  eigenDecompose<F>(product, n, values, vectors, n, scratch(3));
  for (let i = 0; i < n * n; i++) product[i] = scalar(0);
  for (let k = 0; k < n; k++) {
    const change = towardsBand(values[k], low, high);
    if (change === 0) continue;
    const v = vectors.from(k * n);
    for (let j = 0; j < n; j++) product.from(j * n + j).addMultiple(scaled(conjugate(v[j]), change), v.from(j), n - j);
  }
  divideByLambda<F>(block, out, product);
}

/**
 * Most blocks allow the `limit` that others have set, which a Cholesky factorisation shows cheaply. Whether Lanczos's
 * estimate is trusted depends on the `longest` step alone, and so not on the order in which threads take the blocks.
 */
export function stepToBoundary<F>(block: Block, d: Doubles, limit: f64, longest: f64): f64 {
  const n = block.size;
  const diagonal = lambdaDiagonal<F>(block);
  const a = matrix<F>(0);
  const values = scratch(2);
  if (n >= LARGE_ORDER) {
    unpackRelative<F>(a, d, diagonal, n);
    const count = ritzValues<F>(a, n, LANCZOS_STEPS, values, matrix<F>(1));
    const step = stepWithin(values, count, longest);
    let largest: f64 = 0;
    for (let j = 0; j < count; j++) largest = max(largest, values[j]);
    if (largest * step < LANCZOS_SPREAD) return min(step, limit);
  }
  unpack<F>(a, d, n);
  for (let j = 0; j < n; j++) a[j * n + j] = scalar(a.real(j * n + j) + diagonal[j] / limit);
  if (cholesky<F>(a, n)) return limit;
  unpackRelative<F>(a, d, diagonal, n);
  eigenDecompose<F>(a, n, values, a, 0, scratch(3));
  return stepWithin(values, n, limit);
}

/** lambda^(-1/2) D lambda^(-1/2) */
function unpackRelative<F>(out: Dense<F>, d: Doubles, diagonal: Doubles, n: i32): void {
  const weights = scratch(3);
  unpack<F>(out, d, n);
  for (let j = 0; j < n; j++) weights[j] = 1 / sqrt(diagonal[j]);
  for (let j = 0; j < n; j++)
    for (let i = 0; i < n; i++) out[j * n + i] = scaled(out[j * n + i], weights[i] * weights[j]);
}

function stepWithin(eigenvalues: Doubles, count: i32, limit: f64): f64 {
  for (let j = 0; j < count; j++) if (1 + limit * eigenvalues[j] < 0) limit = -1 / eigenvalues[j];
  return limit;
}
