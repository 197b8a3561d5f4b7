/** An order that is no plain number: `auto`, or rules joined by `+`. */
export const ORDER_RULES = /^(?:auto|.+[=+]0*[1-9]\d*)$/s;

export interface RelaxationOptions {
  /**
   * For all constraints, or a list of `D` and `'GLOB=D'` in which the last match wins; `+` joins rules too. Default:
   * each one's lowest. `bound` also takes `'auto'`, and its result's `orders` can be passed back here.
   */
  readonly order?: number | string | readonly (number | string)[] | Readonly<Record<string, number>>;
  readonly hierarchy?: 'complex' | 'real';
  /** One clique of all variables. */
  readonly dense?: boolean;
  /** The cliques, as lists of variable names. */
  readonly cliques?: readonly (readonly string[])[];
  /** `soc` keeps the 2x2 minors alone. */
  readonly cone?: 'psd' | 'soc';
  /** Whether to split blocks by the problem's phase and sign symmetries. Default: true. */
  readonly symmetry?: boolean;
  /** Adds, for each clique of order 2 or more, the block indexed by 1 and z_i conj(z_j). */
  readonly conjugateBlock?: boolean;
  readonly termSparsity?: boolean;
  /** Term sparsity with so many steps of its closure. Default: 1. */
  readonly termSparsitySteps?: number;
  /** Multiplies each equation by every monomial that the order has room for. */
  readonly fullIdeal?: boolean;
}
