import { Arena, type Address } from '../../linalg/arena.js';
import type { Helpers } from '../../linalg/team.js';
import type { LocalKernels } from './kernels.js';

type Argument = number | Float64Array;
type Kernel = (...parameters: Argument[]) => unknown;

/**
 * The memory of one program, and the kernels that work in it. Its arrays are views, which growth would empty: so room
 * for them all is reserved before the first is made, and they are freed in the reverse of their order.
 */
export class Memory {
  readonly arena: Arena;
  /** They take this memory's arrays, and refuse any other. */
  readonly kernels: LocalKernels;
  private buffer: ArrayBufferLike | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(helpers?: Helpers) {
    this.arena = new Arena(helpers);
    const exported = this.arena.kernels as unknown as Record<string, Kernel>;
    const kernels: Record<string, Kernel> = {};
    const at = (argument: Argument = 0): number => (typeof argument === 'number' ? argument : this.addressOf(argument));
    for (const name in exported) {
      const kernel = exported[name];
      kernels[name] = (a, b, c, d, e, f) => kernel(at(a), at(b), at(c), at(d), at(e), at(f));
    }
    this.kernels = kernels as unknown as LocalKernels;
  }

  /** Room for so many doubles. Pages that are never written cost nothing. */
  reserve(count: number): void {
    this.buffer = this.briefly(() => this.arena.doubles(this.arena.allocate(count), 0).buffer);
  }

  zeros(count: number): Float64Array {
    return this.arena.doubles(this.arena.allocate(count), count);
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    return this.arena.doubles(this.arena.storeDoubles(values), values.length);
  }

  /** A record of the kernels, from its fields in their order. */
  record(...fields: Argument[]): Address {
    return this.arena.storeIntegers(fields.map((field) => (typeof field === 'number' ? field : this.addressOf(field))));
  }

  /** Frees the arrays that the work makes. */
  briefly<Value>(work: () => Value): Value {
    const { mark } = this.arena;
    try {
      return work();
    } finally {
      this.arena.release(mark);
    }
  }

  /** The same for work that waits, which therefore takes turns. */
  inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const turn = this.lastTurn.then(() => {
      const { mark } = this.arena;
      return work().finally(() => this.arena.release(mark));
    });
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  /** NaN if any entry is. */
  maxNorm(vector: Float64Array): number {
    return this.kernels.largestSize(vector, vector.length);
  }

  sumNorm(vector: Float64Array): number {
    return this.kernels.totalSize(vector, vector.length);
  }

  dot(a: Float64Array, b: Float64Array): number {
    return this.kernels.dot(a, b, a.length);
  }

  /** out = a + factor * b; `out` may be either of them. */
  addScaled(out: Float64Array, a: Float64Array, factor: number, b: Float64Array): void {
    this.kernels.combine(out, 1, a, factor, b, out.length);
  }

  private addressOf(array: Float64Array): Address {
    if (array.buffer !== this.buffer) throw new Error("an array is not in the local solver's reserved memory");
    return array.byteOffset;
  }
}
