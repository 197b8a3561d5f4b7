import type { ComplexValue } from '../algebra/terms.js';
import type { BindingLimit } from './binding.js';

/** Name to value; a complex variable's value is `{re, im}`. */
export type NamedPoint = Record<string, number | ComplexValue>;

/** A local solution, by name. */
export interface NamedSolution {
  readonly point: NamedPoint;
  readonly binding: readonly BindingLimit[];
  /** How fast the objective rises with a constraint's bounds, by part; 0 for one that is slack or does not exist. */
  price(constraint: string, part: 're' | 'im' | 'abs'): number;
}

/** A solution's fields in the terms of whoever wrote the problem. Results carry them along; no solver reads them. */
export type SolutionView = object;
