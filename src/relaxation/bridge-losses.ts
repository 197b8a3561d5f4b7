import { symbolOf, variableOf } from '../algebra/monomial.js';
import type { ConicSolution } from '../conic/solver.js';
import { pairMonomial } from './blocks/basis.js';
import { isMomentBlock } from './blocks/blocks.js';
import type { Relaxation } from './relaxation.js';
import { CliqueIndex } from './sparsity/cliques.js';

/** A pier with less than this share of its moment left depends on the earlier ones. */
const DEPENDENT = 1e-12;

/**
 * For each bridge of the plan, an estimate of what it costs the bound. Take the moments as inner products of vectors.
 * Gluing the other blocks along the piers changes the moment of the two ends by at most twice the product of their
 * distances from the piers' span, and the bridge's dual matrix has the price of that moment.
 */
export function bridgeLosses(relaxation: Relaxation, { x, z }: ConicSolution): number[] {
  const blocks = relaxation.layout.matrices.filter(({ matrix }) => isMomentBlock(matrix.block));
  const members = blocks.map(({ matrix }) => matrix.block.basis.map((monomial) => variableOf(monomial[0] ?? -2)));
  const index = new CliqueIndex(members);
  const { frame, bridges } = relaxation.plan;
  return bridges.map(({ ends, piers }) => {
    let price = 0;
    for (const position of index.holding([...ends, ...piers])) {
      const { size, re, im } = blocks[position].matrix.dualMatrix(z, blocks[position].offset);
      const [i, j] = ends.map((end) => members[position].indexOf(end));
      price += Math.hypot(re[i * size + j], im[i * size + j]);
    }
    const [first, second] = distancesFromSpan(relaxation, x, piers, ends);
    return (2 * price * first * second) / frame.scaleOf(ends.map(symbolOf));
  });
}

/** By Gaussian elimination of the piers from the moment matrix. */
function distancesFromSpan(
  { table }: Relaxation,
  x: Float64Array,
  piers: readonly number[],
  ends: readonly number[],
): number[] {
  const variables = [...piers, ...ends];
  const matrix = variables.map((i) => variables.map((j) => table.valueOf(pairMonomial(i, j), x) ?? { re: 0, im: 0 }));
  const squares = matrix.map((row, k) => row[k].re);
  for (let k = 0; k < piers.length; k++) {
    const pivot = matrix[k][k].re;
    if (!(pivot > DEPENDENT * squares[k])) continue;
    for (let i = k + 1; i < variables.length; i++) {
      for (let j = k + 1; j < variables.length; j++) {
        const [u, v, entry] = [matrix[i][k], matrix[k][j], matrix[i][j]];
        matrix[i][j] = {
          re: entry.re - (u.re * v.re - u.im * v.im) / pivot,
          im: entry.im - (u.re * v.im + u.im * v.re) / pivot,
        };
      }
    }
  }
  return matrix.slice(piers.length).map((row, k) => Math.sqrt(Math.max(0, row[piers.length + k].re)));
}
