import { conjugateMonomial, multiplyMonomials, ONE, type Kinds } from '../../algebra/monomial.js';
import type { Cone } from '../../conic/program.js';
import { partsOfBasis } from '../../problem/fact.js';
import { diagonalScales, isSymmetric } from '../../problem/factored.js';
import { conjugatePositions, type Block } from './blocks.js';
import type { DiscFact } from '../facts.js';
import type { Frame } from '../frame.js';
import type { MomentRows } from '../moments.js';
import { entryWeight } from '../sparsity/support.js';

/** One term of the polynomial that indexes a row of the matrix: a coefficient on a monomial of the block's basis. */
interface Component {
  readonly position: number;
  readonly re: number;
  readonly im: number;
}

/** A Hermitian matrix by rows, with both triangles. */
export interface DenseMatrix {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A block as a cone of the conic program: how its entries are packed into rows, and how to read a dual matrix. */
export class BlockMatrix {
  readonly cone: Cone;
  /** The scaled polynomial that indexes each row. */
  readonly elements: readonly (readonly Component[])[];
  private readonly isReal: boolean;
  private readonly kinds: Kinds;
  /** A disc's own 2x2 matrix has equal diagonal entries, so the row of their difference is spared. */
  private readonly hasEqualDiagonal: boolean;

  constructor(
    readonly block: Block,
    frame: Frame,
  ) {
    const { basis, matrix, omitted } = block;
    this.kinds = frame.kinds;
    const mirror = realForm(block, frame.kinds);
    this.isReal = mirror !== undefined;
    this.hasEqualDiagonal =
      matrix?.fact.kind === 'disc' && matrix.sizes[0] === 1 && basis.every((monomial) => monomial.length === 0);
    const rowScales = matrix?.fact.matrix && diagonalScales(matrix.fact.matrix);
    const scales = rowScales && partsOfBasis(matrix.sizes).map((part) => rowScales[part]);
    this.elements = basis
      .map((monomial, position) =>
        element(position, mirror?.[position] ?? position, (scales?.[position] ?? 1) / frame.scaleOf(monomial)),
      )
      .filter((_, position) => !omitted?.has(position));
    const size = this.elements.length;
    if (size === 1) this.cone = { kind: 'nonnegative', size };
    else if (size === 2) this.cone = { kind: 'second-order', size: this.isReal || this.hasEqualDiagonal ? 3 : 4 };
    else this.cone = { kind: this.isReal ? 'symmetric' : 'hermitian', size };
  }

  write(rows: MomentRows): void {
    const { elements, kinds } = this;
    const { basis, facts, matrix } = this.block;
    if (matrix?.fact.kind === 'disc' && this.hasEqualDiagonal && facts.length === 0 && elements.length === 2) {
      return writeDisc(rows, matrix.fact);
    }
    const conjugates = basis.map((monomial) => conjugateMonomial(monomial, kinds));
    const weightAt = entryWeight(this.block, kinds);
    /** Adds Re((re + i im) M_ij) to the open row. */
    const add = (i: number, j: number, re: number, im: number): void => {
      const weight = weightAt(i, j);
      for (let k = 0; k < elements[i].length; k++) {
        for (let l = 0; l < elements[j].length; l++) {
          const u = elements[i][k];
          const v = elements[j][l];
          const productRe = u.re * v.re + u.im * v.im;
          const productIm = u.re * v.im - u.im * v.re;
          const product = multiplyMonomials(conjugates[u.position], basis[v.position], kinds);
          rows.addTerms(weight, productRe * re - productIm * im, productRe * im + productIm * re, product);
        }
      }
    };
    const writeOffDiagonal = (i: number, j: number, factor: number): void => {
      add(i, j, factor, 0);
      rows.endRow();
      if (this.isReal) return;
      add(i, j, 0, -factor);
      rows.endRow();
    };
    const writeDiagonalMix = (sign: number): void => {
      add(0, 0, 0.5, 0);
      add(1, 1, 0.5 * sign, 0);
      rows.endRow();
    };

    if (this.cone.kind === 'second-order') {
      // [[a, conj b], [b, c]] is PSD exactly if (a + c)/2 >= |(b, (a - c)/2)|.
      writeDiagonalMix(1);
      writeOffDiagonal(1, 0, 1);
      if (!this.hasEqualDiagonal) writeDiagonalMix(-1);
      return;
    }
    for (let j = 0; j < this.elements.length; j++) {
      add(j, j, 1, 0);
      rows.endRow();
      for (let i = j + 1; i < this.elements.length; i++) writeOffDiagonal(i, j, Math.SQRT2);
    }
  }

  /** The matrix Z for which tr(Z M) is the product of the dual values, from `offset` on, with the rows. */
  dualMatrix(z: Float64Array, offset: number): DenseMatrix {
    const size = this.elements.length;
    const re = new Float64Array(size * size);
    const im = new Float64Array(size * size);
    const readOffDiagonal = (i: number, j: number, factor: number): void => {
      re[i * size + j] = re[j * size + i] = factor * z[offset++];
      im[i * size + j] = this.isReal ? 0 : factor * z[offset++];
      im[j * size + i] = -im[i * size + j];
    };
    if (this.cone.kind === 'second-order') {
      const sum = z[offset++];
      readOffDiagonal(1, 0, 0.5);
      const difference = this.hasEqualDiagonal ? 0 : z[offset];
      [re[0], re[3]] = [(sum + difference) / 2, (sum - difference) / 2];
    } else {
      for (let j = 0; j < size; j++) {
        re[j * size + j] = z[offset++];
        for (let i = j + 1; i < size; i++) readOffDiagonal(i, j, Math.SQRT1_2);
      }
    }
    return { size, re, im };
  }
}

/** What the general way gives for a disc's own matrix, of which a network has two for each line: r >= |conj p|. */
function writeDisc(rows: MomentRows, { radius, body }: DiscFact): void {
  rows.add(ONE, radius, 0);
  rows.endRow();
  rows.addTerms(body);
  rows.endRow();
  rows.addTerms(body, 0, 1);
  rows.endRow();
}

/** The position of each monomial's conjugate in its own part of the basis, if the block has a real form. */
function realForm({ basis, matrix }: Block, kinds: Kinds): number[] | undefined {
  if (matrix === undefined) return conjugatePositions(basis, kinds);
  if (matrix.fact.matrix === undefined || !isSymmetric(matrix.fact.matrix, kinds)) return undefined;
  const mirror: number[] = [];
  for (const size of matrix.sizes) {
    const start = mirror.length;
    const positions = conjugatePositions(basis.slice(start, start + size), kinds);
    if (positions === undefined) return undefined;
    for (const position of positions) mirror.push(start + position);
  }
  return mirror;
}

/** A monomial, or the real or the imaginary part of a conjugate pair; each with the same length. */
function element(position: number, mirror: number, scale: number): Component[] {
  if (mirror === position) return [{ position, re: scale, im: 0 }];
  const half = scale * Math.SQRT1_2;
  if (position < mirror) return [position, mirror].map((at) => ({ position: at, re: half, im: 0 }));
  return [
    { position: mirror, re: 0, im: -half },
    { position, re: 0, im: half },
  ];
}
