import { absolute, bitsOf, type Rational } from '../../algebra/rational.js';
import { spend } from '../budget.js';

const limbsOf = (n: bigint): number => 1 + bitsOf(absolute(n)) / 256;

/**
 * Whether a Hermitian matrix is PSD, exactly, by Bareiss's (1968) elimination in whole numbers. Each row is given from
 * its diagonal entry on, which must be real.
 */
export function isSemidefinite(upper: readonly (readonly Rational[])[]): boolean {
  let common = 1n;
  for (const { denominator } of upper.flat()) {
    spend(limbsOf(common) * limbsOf(denominator));
    if (common % denominator !== 0n) common = denominator % common === 0n ? denominator : common * denominator;
  }
  spend(upper.length ** 2 * limbsOf(common) ** 2);
  const rows = upper.map((row) =>
    row.map(({ re, im, denominator }) => ({ re: re * (common / denominator), im: im * (common / denominator) })),
  );
  let previous = 1n;
  for (const [k, row] of rows.entries()) {
    const pivot = row[0].re;
    if (pivot < 0n || (pivot === 0n && row.some(({ re, im }) => re !== 0n || im !== 0n))) return false;
    if (pivot === 0n) continue;
    for (let i = 1; i < row.length; i++) {
      rows[k + i].forEach((entry, offset) => {
        const [a, b] = [row[i], row[i + offset]];
        spend(
          8 *
            limbsOf(pivot | absolute(a.re) | absolute(a.im)) *
            limbsOf(absolute(entry.re) | absolute(b.re) | absolute(b.im)),
        );
        // Each result is a minor of the matrix, so the division leaves nothing over.
        entry.re = (pivot * entry.re - a.re * b.re - a.im * b.im) / previous;
        entry.im = (pivot * entry.im - a.re * b.im + a.im * b.re) / previous;
      });
    }
    previous = pivot;
  }
  return true;
}
