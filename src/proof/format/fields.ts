import * as v from 'valibot';
import { sortSymbols, symbolOf, type Monomial } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import type { FactId } from '../../problem/fact.js';
import { LIMITS } from '../../runtime/limits.js';
import { demand } from '../rejection.js';

/** One test for a whole list: a certificate holds millions of numbers. */
const listOf = (test: (item: unknown) => boolean, expected: string): v.GenericSchema<number[]> =>
  v.custom((list) => Array.isArray(list) && list.findIndex((item) => !test(item)) < 0, `expected ${expected}`);

export const number = v.custom<number>(Number.isFinite, 'expected a finite number');
export const whole = v.custom<number>(Number.isSafeInteger, 'expected a whole number');
export const numbers = listOf(Number.isFinite, 'a list of finite numbers');
export const wholes = listOf(Number.isSafeInteger, 'a list of whole numbers');
export const terms = v.array(v.strictTuple([wholes, number, number]));
export const bound = v.union([number, v.literal('infinity')], 'expected a finite number or "infinity"');

export type StoredTerms = v.InferOutput<typeof terms>;
export type StoredBound = v.InferOutput<typeof bound>;

/** Translates between a model's numbers and the places in a certificate's lists of names, in one direction. */
export interface Numbering {
  readonly variable: (variable: number) => number;
  readonly fact: (id: FactId) => FactId;
  /** Whether a stored fact is of a row that the problem lacks, as a .pop file lacks those that are `localOnly`. */
  readonly lacks?: (id: FactId) => boolean;
}

export function renumbered(monomial: Monomial, numbering: Numbering): number[] {
  // Sorting takes the square of the length.
  demand(monomial.length <= 2 * LIMITS.degree, 'a monomial is of too high a degree');
  const symbols = monomial.map((symbol) => symbolOf(numbering.variable(Math.floor(symbol / 2))) + (symbol & 1));
  sortSymbols(symbols);
  return symbols;
}

export const encodeBound = (bound: number): StoredBound => (bound === Infinity ? 'infinity' : bound);
export const decodeBound = (bound: StoredBound): number => (bound === 'infinity' ? Infinity : bound);

export const encodeTerms = (terms: Terms, numbering: Numbering): StoredTerms =>
  terms.map(({ monomial, re, im }) => [renumbered(monomial, numbering), re, im]);

export const decodeTerms = (terms: StoredTerms, numbering: Numbering): Terms =>
  terms.map(([monomial, re, im]) => ({ monomial: renumbered(monomial, numbering), re, im }));
