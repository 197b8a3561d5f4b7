import { describeValue, InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { monomialKey } from './monomial.js';
import { Polynomial, type Operand } from './polynomial.js';
import type { MatrixInequality } from './relation.js';
import type { ComplexValue } from './terms.js';

/** Mirrored coefficients that differ by no more than this share are taken to differ by the caller's rounding. */
const ROUNDING = 1e-13;

/** Says that a symmetric or Hermitian matrix of polynomials, given by its rows, is positive semidefinite. */
export function psd(rows: readonly (readonly Operand[])[]): MatrixInequality {
  checkShape(rows);
  const entries = rows.map((row) => Array.from(row, (entry) => Polynomial.from(entry)));
  let isRounded = false;
  entries.forEach((row, i) => {
    for (let j = i; j < row.length; j++) {
      const mirror = entries[j][i].conj();
      const mismatch = mismatchOf(row[j], mirror);
      if (mismatch > ROUNDING) throw new InputError(`psd needs a symmetric or Hermitian matrix, but ${faultAt(i, j)}`);
      isRounded ||= mismatch > 0;
      row[j] = i === j ? row[j].re() : row[j].add(mirror).div(2);
      if (i !== j) entries[j][i] = row[j].conj();
    }
  });
  return { ...hermitianInequality(entries), tinyImaginaryPart: isRounded ? 'ignored' : undefined };
}

/** For a matrix that is Hermitian by the way it was built. */
export function hermitianInequality(entries: readonly (readonly Polynomial[])[]): MatrixInequality {
  const v = genericVector(entries.length);
  const summands = entries.flatMap((row, i) =>
    row.map((entry, j) => entry.mul(Polynomial.literal(v[i]).conj().mul(Polynomial.literal(v[j])))),
  );
  return { kind: 'psd', entries, body: Polynomial.sum(summands).re(), lower: 0, upper: Infinity };
}

/** Short numbers with no pattern, so that no term of a matrix G cancels in v' G v. docs/certificate.md fixes them. */
function genericVector(size: number): ComplexValue[] {
  let power = 1;
  const next = (): number => (power = (75 * power) % 65537) / 2 ** 17;
  return Array.from({ length: size }, () => ({ re: 0.5 + next(), im: next() }));
}

function checkShape(rows: readonly (readonly Operand[])[]): void {
  if (!Array.isArray(rows) || rows.length === 0) {
    throw new InputError(
      `psd needs a list of one or more rows, such as [[1, x], [x, y]], but got ${describeValue(rows)}`,
    );
  }
  if (rows.length > LIMITS.psdRows) {
    throw new InputError(`psd has a matrix of ${rows.length} rows; the limit is ${LIMITS.psdRows}`);
  }
  const odd = rows.findIndex((row) => !Array.isArray(row) || row.length !== rows.length);
  if (odd < 0) return;
  const fault = Array.isArray(rows[odd]) ? `has length ${rows[odd].length}` : 'is not a list';
  throw new InputError(`psd needs a square matrix, but row ${odd + 1} of ${rows.length} ${fault}`);
}

/** The largest difference of two like coefficients, as a share of the first. */
function mismatchOf(a: Polynomial, b: Polynomial): number {
  const sizes = new Map(a.terms.map(({ monomial, re, im }) => [monomialKey(monomial), Math.hypot(re, im)]));
  return a
    .sub(b)
    .terms.reduce(
      (most, { monomial, re, im }) => Math.max(most, Math.hypot(re, im) / (sizes.get(monomialKey(monomial)) ?? 0) || 0),
      0,
    );
}

const faultAt = (i: number, j: number): string =>
  i === j
    ? `entry (${i + 1}, ${i + 1}) is not real-valued`
    : `entry (${j + 1}, ${i + 1}) is not the conjugate of entry (${i + 1}, ${j + 1})`;
