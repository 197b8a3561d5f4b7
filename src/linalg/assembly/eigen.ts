// The Hermitian eigenproblem by Householder's reduction and the implicit QL iteration (Golub and Van Loan, 8.3).
import { Doubles, mulAdd, mulSub } from './arrays';
import { Dense, minusConjugate, partCount, scalar, scaled, squaredModulus, times } from './dense';

const MOST_SWEEPS = 60;

/**
 * Finds the eigenvalues of the Hermitian matrix in the lower triangle of A, which is destroyed, and multiplies the
 * first `basisRows` (n or 0) rows of `basis` on the right by the eigenvectors. `work` has room for 3 n doubles.
 */
export function eigenDecompose<F>(
  a: Dense<F>,
  n: i32,
  values: Doubles,
  basis: Dense<F>,
  basisRows: i32,
  work: Doubles,
): void {
  const offDiagonal = work;
  const vector = changetype<Dense<F>>(work.from(n));
  let phase = scalar(1);
  for (let j = 0; j < n - 1; j++) {
    values[j] = a.real(j * n + j);
    const below = a.from(j * n + j + 1);
    const entry = j < n - 2 ? reflect<F>(below, n - j - 1, n, basis.from((j + 1) * n), basisRows, vector) : below[0];
    const modulus = sqrt(squaredModulus(entry));
    offDiagonal[j] = modulus;
    // A diagonal unitary matrix makes the tridiagonal one real.
    if (modulus > 0) phase = times(phase, scaled(entry, 1 / modulus));
    const column = basis.from((j + 1) * n);
    for (let i = 0; i < basisRows; i++) column[i] = times(phase, column[i]);
  }
  values[n - 1] = a.real(n * n - 1);
  diagonalise(values, offDiagonal, n, basis.parts, partCount<F>(basisRows));
}

/** Reflects v, the part of a column below the diagonal, onto its first entry, which is returned. */
function reflect<F>(v: Dense<F>, length: i32, n: i32, basis: Dense<F>, basisRows: i32, w: Dense<F>): v128 {
  const head = v[0];
  const tail = f64x2.extract_lane(v.from(1).inner(v.from(1), length - 1), 0);
  if (tail < f64.MIN_NORMAL_VALUE) return head;
  const norm = sqrt(squaredModulus(head) + tail);
  const modulus = sqrt(squaredModulus(head));
  const image = modulus > 0 ? scaled(head, -norm / modulus) : scalar(-norm);
  const beta = 1 / (norm * (norm + modulus));
  v[0] = f64x2.sub(head, image);
  reflectBothSides<F>(v.from(n), v, beta, length, n, w);
  if (basisRows === 0) return image;
  for (let i = 0; i < basisRows; i++) w[i] = scalar(0);
  w.addProduct(basis, n, v, length, basisRows);
  for (let j = 0; j < length; j++) basis.from(j * n).addMultiple(scaled(minusConjugate(v[j]), beta), w, basisRows);
  return image;
}

/** A = H A H in the lower triangle, for H = I - beta v v^H. */
function reflectBothSides<F>(a: Dense<F>, v: Dense<F>, beta: f64, length: i32, stride: i32, w: Dense<F>): void {
  for (let i = 0; i < length; i++) w[i] = scalar(0);
  for (let j = 0; j < length; j++) {
    const column = a.from(j * stride + j);
    const rest = length - j - 1;
    w.from(j + 1).addMultiple(v[j], column.from(1), rest);
    const sum = f64x2.add(scaled(v[j], column.real(0)), column.from(1).inner(v.from(j + 1), rest));
    w[j] = scaled(f64x2.add(w[j], sum), beta);
  }
  w.addMultiple(scalar(-0.5 * beta * f64x2.extract_lane(v.inner(w, length), 0)), v, length);
  for (let j = 0; j < length; j++) {
    a.from(j * stride + j).addTwoMultiples(
      minusConjugate(w[j]),
      v.from(j),
      minusConjugate(v[j]),
      w.from(j),
      length - j,
    );
  }
}

/**
 * Turns d into the eigenvalues of the tridiagonal matrix (d, e), rotating columns of `length` doubles alike. After its
 * n entries, e has room for 2 n more.
 */
function diagonalise(d: Doubles, e: Doubles, n: i32, basis: Doubles, length: i32): void {
  for (let top = 0; top < n - 1; top++) {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      let bottom = top;
      while (bottom < n - 1 && abs(e[bottom]) > f64.EPSILON * (abs(d[bottom]) + abs(d[bottom + 1]))) bottom++;
      if (bottom === top) break;
      chaseBulge(d, e, top, bottom, e.from(n));
      rotateColumns(basis, length, top, bottom, e.from(n));
    }
  }
}

/** One QL step with Wilkinson's shift on an unreduced part. It notes the cosine and sine of each rotation. */
function chaseBulge(d: Doubles, e: Doubles, top: i32, bottom: i32, rotations: Doubles): void {
  const half = 0.5 * (d[top + 1] - d[top]);
  const square = e[top] * e[top];
  let g = d[bottom] - d[top] + square / (half + copysign(sqrt(half * half + square), half));
  let sine: f64 = 1;
  let cosine: f64 = 1;
  let shift: f64 = 0;
  for (let i = bottom - 1; i >= top; i--) {
    const bulge = sine * e[i];
    const kept = cosine * e[i];
    const radius = sqrt(bulge * bulge + g * g);
    e[i + 1] = radius;
    sine = radius > 0 ? bulge / radius : 0;
    cosine = radius > 0 ? g / radius : 1;
    g = d[i + 1] - shift;
    const r = (d[i] - g) * sine + 2 * cosine * kept;
    shift = sine * r;
    d[i + 1] = g + shift;
    g = cosine * r - kept;
    rotations[2 * i] = cosine;
    rotations[2 * i + 1] = sine;
  }
  d[top] -= shift;
  e[top] = g;
  e[bottom] = 0;
}

/** Applies one step's rotations to a few rows at a time, so that the column which they pass on stays in registers. */
function rotateColumns(basis: Doubles, length: i32, top: i32, bottom: i32, rotations: Doubles): void {
  let row = 0;
  for (; row + 5 < length; row += 6) {
    let at = basis.from(bottom * length + row);
    let y0 = at.pair(0), y1 = at.pair(2), y2 = at.pair(4); // prettier-ignore
    for (let i = bottom - 1; i >= top; i--) {
      const cosine = rotations.splat(2 * i), sine = rotations.splat(2 * i + 1); // prettier-ignore
      const before = at.from(-length);
      const x0 = before.pair(0), x1 = before.pair(2), x2 = before.pair(4); // prettier-ignore
      at.setPair(0, mulAdd(f64x2.mul(sine, x0), cosine, y0));
      at.setPair(2, mulAdd(f64x2.mul(sine, x1), cosine, y1));
      at.setPair(4, mulAdd(f64x2.mul(sine, x2), cosine, y2));
      y0 = mulSub(f64x2.mul(cosine, x0), sine, y0);
      y1 = mulSub(f64x2.mul(cosine, x1), sine, y1);
      y2 = mulSub(f64x2.mul(cosine, x2), sine, y2);
      at = before;
    }
    at.setPair(0, y0);
    at.setPair(2, y1);
    at.setPair(4, y2);
  }
  for (; row < length; row++) {
    let y = basis[bottom * length + row];
    for (let i = bottom - 1; i >= top; i--) {
      const x = basis[i * length + row];
      basis[(i + 1) * length + row] = rotations[2 * i + 1] * x + rotations[2 * i] * y;
      y = rotations[2 * i] * x - rotations[2 * i + 1] * y;
    }
    basis[top * length + row] = y;
  }
}

/**
 * Estimates the extreme eigenvalues of a full Hermitian matrix, from within, by Lanczos's method. Writes at most `steps`
 * Ritz values and returns their number. `values` has room for 4 `steps` doubles, and `work` for 2 n entries.
 */
export function ritzValues<F>(a: Dense<F>, n: i32, steps: i32, values: Doubles, work: Dense<F>): i32 {
  const offDiagonal = values.from(steps);
  let previous = work;
  let current = work.from(n);
  for (let i = 0; i < n; i++) {
    previous[i] = scalar(0);
    current[i] = scalar(<f64>((i * i * 7919 + i * 31) & 1023) - 511.5); // Any irregular start will do.
  }
  let norm = sqrt(f64x2.extract_lane(current.inner(current, n), 0));
  let count = 0;
  do {
    for (let i = 0; i < n; i++) {
      current[i] = scaled(current[i], 1 / norm);
      previous[i] = scaled(previous[i], -norm);
    }
    const next = previous;
    next.addProduct(a, n, current, n, n);
    values[count] = f64x2.extract_lane(current.inner(next, n), 0);
    next.addMultiple(scalar(-values[count]), current, n);
    norm = sqrt(f64x2.extract_lane(next.inner(next, n), 0));
    offDiagonal[count] = norm;
    previous = current;
    current = next;
  } while (++count < steps && norm > f64.EPSILON * abs(values[count - 1]));
  diagonalise(values, offDiagonal, count, values, 0);
  return count;
}
