import { Arena, type Address, type Kernels } from './arena.js';

interface SpectrumKernels extends Kernels {
  decomposeSymmetric(a: Address, n: number, values: Address, vectors: Address, work: Address): void;
  transposedProduct(out: Address, a: Address, b: Address, n: number, depth: number): void;
}

/** The eigenvalues and eigenvectors of one real symmetric matrix after another, of up to `largest` rows. */
export class Spectrum {
  private readonly arena = new Arena<SpectrumKernels>();
  private readonly at: Record<'matrix' | 'vectors' | 'projector' | 'values' | 'work', Address>;
  private size = 0;
  private isProjected = false;

  constructor(largest: number) {
    const [matrix, vectors, projector] = [0, 1, 2].map(() => this.arena.allocate(largest ** 2));
    const [values, work] = [1, 3].map((count) => this.arena.allocate(count * largest));
    this.at = { matrix, vectors, projector, values, work };
  }

  /** From now on matrices A have this size, and with a projector P they stand for P A P. */
  resize(size: number, projector?: Float64Array): void {
    [this.size, this.isProjected] = [size, projector !== undefined];
    if (projector) this.arena.doubles(this.at.projector, size ** 2).set(projector);
  }

  /** The results are views, valid until the next call. The vectors are columns. */
  decompose(whole: Float64Array): { values: Float64Array; vectors: Float64Array } {
    const { arena, size } = this;
    const { matrix, vectors, projector, values, work } = this.at;
    arena.doubles(matrix, size ** 2).set(whole);
    if (this.isProjected) {
      arena.kernels.transposedProduct(vectors, matrix, projector, size, size);
      arena.kernels.transposedProduct(matrix, projector, vectors, size, size);
    }
    arena.kernels.decomposeSymmetric(matrix, size, values, vectors, work);
    return { values: arena.doubles(values, size), vectors: arena.doubles(vectors, size ** 2) };
  }

  /** Overwrites a matrix with the nearest positive semidefinite one. */
  keepPositivePart(whole: Float64Array): void {
    const { arena, size, at } = this;
    const { values, vectors } = this.decompose(whole);
    const rank = values.reduce((count, value) => count + Number(value > 0), 0);
    const factor = arena.doubles(at.matrix, size * rank);
    for (let k = 0, row = 0; k < size; k++) {
      if (!(values[k] > 0)) continue;
      const root = Math.sqrt(values[k]);
      for (let i = 0; i < size; i++) factor[i * rank + row] = root * vectors[k * size + i];
      row++;
    }
    arena.kernels.transposedProduct(at.vectors, at.matrix, at.matrix, size, rank);
    whole.set(vectors);
  }
}
