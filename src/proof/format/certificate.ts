import type { Terms } from '../../algebra/terms.js';
import type { Combination, FactId } from '../../problem/fact.js';

/** A step proves one inequality, which later steps cite by the step's `id`. Ids are distinct and not negative. */
export type Step = CutoffStep | IdentityStep | SectorStep | BranchStep;

/** Assumes value - objective >= 0. The proof then bounds the optimum by no more than `value`. */
export interface CutoffStep {
  readonly rule: 'cutoff';
  readonly id: FactId;
  readonly value: number;
}

/**
 * Proves Re(target) - bound >= 0: the target less the combination leaves a remainder, whose least value over the
 * variables' box is at least `bound`. An empty target with a positive bound is a contradiction.
 */
export interface IdentityStep extends Combination {
  readonly rule: 'identity';
  readonly id: FactId;
  readonly target: Terms | 'objective';
  readonly bound: number;
  /** Facts that narrow the box, beyond what the problem's rows imply. */
  readonly within: readonly FactId[];
}

/**
 * Proves Re(c W) + alpha |z_i|^2 + beta |z_j|^2 + gamma >= 0, where W = z_i conj(z_j) lies in a sector narrower than
 * a half-plane, and alpha, beta <= 0 <= kappa. It holds if Re(c W) >= kappa |W| on both edges of the sector, and
 * kappa r_i r_j + alpha r_i^2 + beta r_j^2 + gamma >= 0 at the four corners of the moduli's box: both are concave in
 * each argument. These are the cuts of Chen, Atamturk and Oren (2017) and Coffrin, Hijazi and Van Hentenryck (2017).
 */
export interface SectorStep {
  readonly rule: 'sector';
  readonly id: FactId;
  readonly variables: readonly [i: number, j: number];
  /** Two facts of the form Re(a W) - t >= 0 with t >= 0. */
  readonly edges: readonly [FactId, FactId];
  readonly within: readonly FactId[];
  readonly c: readonly [re: number, im: number];
  readonly kappa: number;
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
}

/**
 * Proves objective - bound >= 0 by cases: Re(split) <= below, and Re(split) >= above. They cover every point if
 * above <= below, or if the split is one binary or integer variable and no whole number lies strictly between them.
 */
export interface BranchStep {
  readonly rule: 'branch';
  readonly id: FactId;
  readonly split: Terms;
  readonly below: number;
  readonly above: number;
  readonly cases: readonly [below: Case, above: Case];
  readonly bound: number;
}

/** Steps that may cite the case's assumption by its `id`. Nothing proved here is known outside. */
export interface Case {
  readonly id: FactId;
  readonly steps: readonly Step[];
}

/** What a stored certificate calls itself. */
export const FORMAT = 'polycert-certificate';
export const VERSION = 1;
