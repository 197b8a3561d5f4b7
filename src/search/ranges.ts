import { symbolOf } from '../algebra/monomial.js';
import { addTerms, constantTerms, monomialTerms, scaleTerms, type Terms } from '../algebra/terms.js';
import type { FactId } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { pairMonomial } from '../relaxation/blocks/basis.js';
import { inequality, type Fact } from '../relaxation/facts.js';

/** A real polynomial, Re(terms), whose range is worth knowing. */
export interface Quantity {
  readonly key: string;
  readonly terms: Terms;
}

/** 1 for a lower limit, -1 for an upper one. */
export type Direction = 1 | -1;

export const DIRECTIONS: readonly Direction[] = [1, -1];

/** direction * (quantity - value) >= 0, proved as `fact`. */
export interface ProvedLimit {
  readonly value: number;
  readonly fact: Fact;
}

export interface ProvedRange {
  readonly lower: ProvedLimit;
  readonly upper: ProvedLimit;
}

/** |z|^2 for a complex variable, and any other variable itself. */
export function sizeOf({ kinds }: Model, variable: number): Quantity {
  const monomial = kinds[variable] === 'complex' ? pairMonomial(variable, variable) : [symbolOf(variable)];
  return { key: `size ${variable}`, terms: monomialTerms(monomial) };
}

/** The fact Re(target) - bound >= 0. */
export const boundFact = (id: FactId, target: Terms, bound: number): Fact =>
  inequality(id, addTerms(target, constantTerms(-bound)));

export const limitKey = ({ key }: Quantity, direction: Direction): string => `${key} ${direction}`;

/** The best limits proved so far. */
export class ProvedRanges {
  constructor(private readonly known = new Map<string, ProvedLimit>()) {}

  copy(): ProvedRanges {
    return new ProvedRanges(new Map(this.known));
  }

  get ids(): FactId[] {
    return Array.from(this.known.values(), ({ fact }) => fact.id);
  }

  get(quantity: Quantity, direction: Direction): ProvedLimit | undefined {
    return this.known.get(limitKey(quantity, direction));
  }

  range(quantity: Quantity): ProvedRange | undefined {
    const [lower, upper] = DIRECTIONS.map((direction) => this.get(quantity, direction));
    return lower && upper && { lower, upper };
  }

  /** Records that the fact `id` proves direction * quantity >= bound, if that is tighter than what is known. */
  learn(quantity: Quantity, direction: Direction, id: FactId, bound: number): ProvedLimit | undefined {
    const known = this.get(quantity, direction);
    if (known !== undefined && bound <= direction * known.value) return undefined;
    const limit = { value: direction * bound, fact: boundFact(id, scaleTerms(quantity.terms, direction), bound) };
    this.known.set(limitKey(quantity, direction), limit);
    return limit;
  }
}

/** The quantities whose limits have changed since the cuts were made. */
export class RangeChanges {
  private readonly keys = new Set<string>();

  constructor(private readonly model: Model) {}

  get isEmpty(): boolean {
    return this.keys.size === 0;
  }

  add({ key }: Quantity): void {
    this.keys.add(key);
  }

  touch(...quantities: Quantity[]): boolean {
    return quantities.some(({ key }) => this.keys.has(key));
  }

  touchVariable(...variables: number[]): boolean {
    return this.touch(...variables.map((variable) => sizeOf(this.model, variable)));
  }

  clear(): void {
    this.keys.clear();
  }
}
