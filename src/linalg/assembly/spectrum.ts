// Whole real symmetric matrices by columns, for the splitting method.
import { Doubles } from './arrays';
import { adjointProduct, Dense, Real, setIdentity } from './dense';
import { eigenDecompose } from './eigen';

/** Destroys A. The eigenvectors are the columns of `vectors`, and `work` has room for 3 n doubles. */
export function decomposeSymmetric(a: Dense<Real>, n: i32, values: Doubles, vectors: Dense<Real>, work: Doubles): void {
  setIdentity<Real>(vectors, n);
  eigenDecompose<Real>(a, n, values, vectors, n, work);
}

/** out = A' B for A and B of `depth` rows and n columns. */
export function transposedProduct(out: Dense<Real>, a: Dense<Real>, b: Dense<Real>, n: i32, depth: i32): void {
  adjointProduct<Real>(out, a, b, n, depth, false);
}
