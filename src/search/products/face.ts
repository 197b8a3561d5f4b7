import type { Form } from './lifting.js';

/** An equation of which less than this share is new follows from the others. */
const DEPENDENCE = 1e-9;

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function subtract(from: Float64Array, times: number, vector: Float64Array): void {
  vector.forEach((value, k) => (from[k] -= times * value));
}

/**
 * The product of each linear equation with each variable is 0, so the equations lie in the kernel of the moment
 * matrix. It is kept on that face of the cone, where it has an interior, and needs no rows for them.
 */
export class Face {
  /** Orthonormal vectors, each with the weights of the equations that sum to it. */
  private readonly normals: { vector: Float64Array; weights: Float64Array }[] = [];

  constructor(
    private readonly size: number,
    private readonly equations: readonly Form[],
  ) {
    equations.forEach(({ places, values }, index) => {
      const [vector, weights] = [new Float64Array(size), new Float64Array(equations.length)];
      places.forEach((place, k) => (vector[place] = values[k]));
      weights[index] = 1;
      const whole = Math.sqrt(dot(vector, vector));
      for (const normal of this.normals) {
        const share = dot(vector, normal.vector);
        subtract(vector, share, normal.vector);
        subtract(weights, share, normal.weights);
      }
      const norm = Math.sqrt(dot(vector, vector));
      if (norm > DEPENDENCE * whole)
        this.normals.push({ vector: vector.map((x) => x / norm), weights: weights.map((x) => x / norm) });
    });
  }

  /** P, onto the vectors that obey the equations; undefined if all do. */
  get projector(): Float64Array | undefined {
    const { size, normals } = this;
    if (normals.length === 0) return undefined;
    const projector = new Float64Array(size ** 2);
    for (let i = 0; i < size; i++) {
      projector[i * size + i] = 1;
      for (const { vector } of normals) subtract(projector.subarray(i * size, (i + 1) * size), vector[i], vector);
    }
    return projector;
  }

  /** For each equation a linear multiplier, such that their products sum to the form of S - P S P. */
  multipliers(matrix: Float64Array): Float64Array[] {
    const { size, normals } = this;
    const multipliers = this.equations.map(() => new Float64Array(size));
    for (const { vector, weights } of normals) {
      const image = vector.map((_, i) => dot(matrix.subarray(i * size, (i + 1) * size), vector));
      const multiplier = image.map((value) => 2 * value);
      for (const other of normals) subtract(multiplier, dot(image, other.vector), other.vector);
      weights.forEach((weight, index) => subtract(multipliers[index], -weight, multiplier));
    }
    return multipliers;
  }
}
