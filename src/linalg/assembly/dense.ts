// Dense square matrices by columns, real or complex. The compiler makes one copy of each function for each field.
// A scalar travels as a v128 of its real and imaginary parts, whatever the field.
import { Doubles, laneSum, mulAdd } from './arrays';
import { forEachTask, isWorthSharing, sharedArguments } from './tasks';
import { addScaled, dot } from './vector';

export type Real = f64;
export type Complex = v128;

/** A view of consecutive real or complex entries: a vector, or a matrix by columns. */
@unmanaged
export class Dense<F> {
  @inline @operator('[]') get(i: i32): v128 {
    const address = this.from(i).parts.address;
    return isVector<F>() ? v128.load(address) : v128.load64_zero(address);
  }

  @inline @operator('[]=') set(i: i32, value: v128): void {
    const address = this.from(i).parts.address;
    if (isVector<F>()) v128.store(address, value);
    else store<f64>(address, f64x2.extract_lane(value, 0));
  }

  @inline from(i: i32): Dense<F> {
    return changetype<Dense<F>>(changetype<usize>(this) + <usize>i * sizeof<F>());
  }

  /** The same memory as doubles. */
  @inline get parts(): Doubles {
    return changetype<Doubles>(this);
  }

  @inline real(i: i32): f64 {
    return this.from(i).parts[0];
  }

  /** The conjugate of this vector times another. */
  @inline inner(other: Dense<F>, n: i32): v128 {
    if (!isVector<F>()) return scalar(dot(this.parts, other.parts, n));
    let straight = f64x2.splat(0);
    let crossed = straight;
    for (let i = 0; i < n; i++) {
      straight = mulAdd(straight, this[i], other[i]);
      crossed = mulAdd(crossed, this[i], swap(other[i]));
    }
    return joinSums(straight, crossed);
  }

  /** this += a x */
  @inline addMultiple(a: v128, x: Dense<F>, n: i32): void {
    if (isVector<F>()) {
      const re = realLanes(a);
      const im = imaginaryLanes(a);
      for (let i = 0; i < n; i++) this[i] = mulAdd(mulAdd(this[i], re, x[i]), im, swap(x[i]));
    } else {
      addScaled(this.parts, f64x2.extract_lane(a, 0), x.parts, n);
    }
  }

  /** this += a x + b y */
  @inline addTwoMultiples(a: v128, x: Dense<F>, b: v128, y: Dense<F>, n: i32): void {
    const aReal = realLanes(a), aImaginary = imaginaryLanes(a), bReal = realLanes(b), bImaginary = imaginaryLanes(b); // prettier-ignore
    const length = partCount<F>(n);
    let i = 0;
    for (; i + 1 < length; i += 2) {
      const left = x.parts.pair(i), right = y.parts.pair(i); // prettier-ignore
      let sum = mulAdd(f64x2.mul(aReal, left), bReal, right);
      if (isVector<F>()) sum = f64x2.add(sum, mulAdd(f64x2.mul(aImaginary, swap(left)), bImaginary, swap(right)));
      this.parts.setPair(i, f64x2.add(this.parts.pair(i), sum));
    }
    if (i < length) this[i] = mulAdd(mulAdd(this[i], aReal, x[i]), bReal, y[i]);
  }

  /** this += A v, for `count` columns of A that lie `stride` apart. */
  @inline addProduct(a: Dense<F>, stride: i32, v: Dense<F>, count: i32, n: i32): void {
    let j = 0;
    for (; j + 1 < count; j += 2) this.addTwoMultiples(v[j], a.from(j * stride), v[j + 1], a.from((j + 1) * stride), n);
    if (j < count) this.addMultiple(v[j], a.from(j * stride), n);
  }
}

/** The number of doubles in n entries. */
export function partCount<F>(n: i32): i32 {
  return isVector<F>() ? 2 * n : n;
}

export function scalar(re: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(0), 0, re);
}

export function conjugate(a: v128): v128 {
  return v128.xor(a, f64x2(0, -0.0));
}

export function minusConjugate(a: v128): v128 {
  return v128.xor(a, f64x2(-0.0, 0));
}

export function scaled(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

export function times(a: v128, b: v128): v128 {
  return mulAdd(f64x2.mul(realLanes(a), b), imaginaryLanes(a), swap(b));
}

export function squaredModulus(a: v128): f64 {
  return laneSum(f64x2.mul(a, a));
}

export function swap(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** a b = realLanes(a) b + imaginaryLanes(a) swap(b), lane by lane. */
export function realLanes(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 0, 0);
}

export function imaginaryLanes(a: v128): v128 {
  return minusConjugate(v128.shuffle<f64>(a, a, 1, 1));
}

/** The sum of conj(a) b, from the lanewise sums of a b and of a swap(b). */
export function joinSums(straight: v128, crossed: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(straight, crossed, 0, 2), conjugate(v128.shuffle<f64>(straight, crossed, 1, 3)));
}

export function setIdentity<F>(a: Dense<F>, n: i32): void {
  for (let i = 0; i < n * n; i++) a[i] = scalar(0);
  for (let i = 0; i < n; i++) a[i * n + i] = scalar(1);
}

export function adjoint<F>(out: Dense<F>, a: Dense<F>, n: i32): void {
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) out[j * n + i] = conjugate(a[i * n + j]);
}

/** out = A^H B for A and B of `depth` rows and n columns. With `lowerOnly`, entries above the diagonal are arbitrary. */
export function adjointProduct<F>(out: Dense<F>, a: Dense<F>, b: Dense<F>, n: i32, depth: i32, lowerOnly: bool): void {
  const flops = <f64>partCount<F>(n) * partCount<F>(depth) * n;
  if (!isWorthSharing(flops)) return productColumns<F>(out, a, b, n, depth, lowerOnly, 0, n);
  const product = changetype<Product<F>>(sharedArguments);
  product.out = out;
  product.a = a;
  product.b = b;
  product.n = n;
  product.depth = depth;
  product.lowerOnly = lowerOnly;
  const task = (p: Product<F>, index: i32): void => {
    const left = index * TASK_COLUMNS;
    productColumns<F>(p.out, p.a, p.b, p.n, p.depth, p.lowerOnly, left, min(left + TASK_COLUMNS, p.n));
  };
  forEachTask<Product<F>>(task, product, (n + TASK_COLUMNS - 1) / TASK_COLUMNS, flops);
}

const TASK_COLUMNS = 16;

@unmanaged
class Product<F> {
  out: Dense<F>;
  a: Dense<F>;
  b: Dense<F>;
  n: i32;
  depth: i32;
  lowerOnly: bool;
}

function productColumns<F>(
  out: Dense<F>,
  a: Dense<F>,
  b: Dense<F>,
  n: i32,
  depth: i32,
  lowerOnly: bool,
  left: i32,
  right: i32,
): void {
  if (isVector<F>())
    complexProduct(changetype<Dense<Complex>>(out), a.parts, b.parts, n, 2 * depth, lowerOnly, left, right);
  else realProduct(out.parts, a.parts, b.parts, n, depth, lowerOnly, left, right);
}

/** By tiles of 2 by 2. A tile that overhangs repeats the last row or column. */
function complexProduct(
  out: Dense<Complex>,
  a: Doubles,
  b: Doubles,
  n: i32,
  length: i32,
  lowerOnly: bool,
  left: i32,
  right: i32,
): void {
  for (let j0 = left; j0 < right; j0 += 2) {
    const j1 = min(j0 + 1, n - 1);
    const b0 = b.from(j0 * length), b1 = b.from(j1 * length); // prettier-ignore
    for (let i0 = lowerOnly ? j0 : 0; i0 < n; i0 += 2) {
      const i1 = min(i0 + 1, n - 1);
      const a0 = a.from(i0 * length), a1 = a.from(i1 * length); // prettier-ignore
      let s00 = f64x2.splat(0), s10 = s00, s01 = s00, s11 = s00, c00 = s00, c10 = s00, c01 = s00, c11 = s00; // prettier-ignore
      for (let k = 0; k < length; k += 2) {
        const x0 = a0.pair(k), x1 = a1.pair(k); // prettier-ignore
        let y = b0.pair(k);
        s00 = mulAdd(s00, x0, y);
        s10 = mulAdd(s10, x1, y);
        y = swap(y);
        c00 = mulAdd(c00, x0, y);
        c10 = mulAdd(c10, x1, y);
        y = b1.pair(k);
        s01 = mulAdd(s01, x0, y);
        s11 = mulAdd(s11, x1, y);
        y = swap(y);
        c01 = mulAdd(c01, x0, y);
        c11 = mulAdd(c11, x1, y);
      }
      out[j0 * n + i0] = joinSums(s00, c00);
      out[j0 * n + i1] = joinSums(s10, c10);
      out[j1 * n + i0] = joinSums(s01, c01);
      out[j1 * n + i1] = joinSums(s11, c11);
    }
  }
}

/** By tiles of 2 by 4, two terms of each sum at a time. */
function realProduct(
  out: Doubles,
  a: Doubles,
  b: Doubles,
  n: i32,
  depth: i32,
  lowerOnly: bool,
  left: i32,
  right: i32,
): void {
  const even = depth & -2;
  for (let j0 = left; j0 < right; j0 += 4) {
    const j1 = min(j0 + 1, n - 1), j2 = min(j0 + 2, n - 1), j3 = min(j0 + 3, n - 1); // prettier-ignore
    const b0 = b.from(j0 * depth), b1 = b.from(j1 * depth), b2 = b.from(j2 * depth), b3 = b.from(j3 * depth); // prettier-ignore
    for (let i0 = lowerOnly ? j0 : 0; i0 < n; i0 += 2) {
      const i1 = min(i0 + 1, n - 1);
      const a0 = a.from(i0 * depth), a1 = a.from(i1 * depth); // prettier-ignore
      let s00 = f64x2.splat(0), s10 = s00, s01 = s00, s11 = s00, s02 = s00, s12 = s00, s03 = s00, s13 = s00; // prettier-ignore
      for (let k = 0; k < even; k += 2) {
        const x0 = a0.pair(k), x1 = a1.pair(k); // prettier-ignore
        let y = b0.pair(k);
        s00 = mulAdd(s00, x0, y);
        s10 = mulAdd(s10, x1, y);
        y = b1.pair(k);
        s01 = mulAdd(s01, x0, y);
        s11 = mulAdd(s11, x1, y);
        y = b2.pair(k);
        s02 = mulAdd(s02, x0, y);
        s12 = mulAdd(s12, x1, y);
        y = b3.pair(k);
        s03 = mulAdd(s03, x0, y);
        s13 = mulAdd(s13, x1, y);
      }
      const last = even < depth ? f64x2(a0[even], a1[even]) : f64x2.splat(0);
      storeRows(out.from(j0 * n), i0, i1, mulAdd(laneSums(s00, s10), last, b0.splat(depth - 1)));
      storeRows(out.from(j1 * n), i0, i1, mulAdd(laneSums(s01, s11), last, b1.splat(depth - 1)));
      storeRows(out.from(j2 * n), i0, i1, mulAdd(laneSums(s02, s12), last, b2.splat(depth - 1)));
      storeRows(out.from(j3 * n), i0, i1, mulAdd(laneSums(s03, s13), last, b3.splat(depth - 1)));
    }
  }
}

function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

function storeRows(column: Doubles, i0: i32, i1: i32, values: v128): void {
  column[i0] = f64x2.extract_lane(values, 0);
  column[i1] = f64x2.extract_lane(values, 1);
}

/** Overwrites the lower triangle of A with L, where A = L L^H. False if A is not positive definite. */
export function cholesky<F>(a: Dense<F>, n: i32): bool {
  for (let j = 0; j < n; j++) {
    const column = a.from(j * n + j);
    for (let k = 0; k + 1 < j; k += 2) {
      const first = a.from(k * n + j), second = first.from(n); // prettier-ignore
      column.addTwoMultiples(minusConjugate(first[0]), first, minusConjugate(second[0]), second, n - j);
    }
    if (j & 1) column.addMultiple(minusConjugate(column[-n]), column.from(-n), n - j);
    const pivot = column.real(0);
    if (!(pivot > 0)) return false;
    const root = sqrt(pivot);
    const inverse = 1 / root;
    column[0] = scalar(root);
    for (let i = 1; i < n - j; i++) column[i] = scaled(column[i], inverse);
  }
  return true;
}
