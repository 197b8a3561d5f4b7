import type * as v from 'valibot';
import type { FactId } from '../../problem/fact.js';
import type { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import type { Numbering } from '../format/fields.js';
import type { ExactFact, Premises } from '../premises.js';
import type { Region } from '../region.js';
import type { Split } from './branch.js';
import type { Leeway } from './claims.js';
import type { Step, StoredStep } from './table.js';

/** All that is known of one kind of step, `S` in memory and `Stored` in a certificate. */
export interface Rule<S, Stored> {
  /** Throws a Rejection unless the step proves its claim, or returns it with a claim that is weaker by rounding. */
  check(step: S, knowledge: Knowledge): S | void;
  /** The polynomial that the step claims is not negative. */
  claimedPolynomial(step: S, premises: Premises): RealPolynomial;
  /** The bound that it claims for the objective, if its cut-offs hold: Infinity for a contradiction. */
  claimedBound(step: S): number;
  /** The earlier steps that it cites, perhaps repeated. One left out would escape its cut-off. */
  citedSteps(step: S): FactId[];
  /** The cut-off that the step itself assumes. */
  assumedCutoff?(step: S): number;

  /** `steps` is the schema of a list of steps inside this one. */
  schema(steps: v.GenericSchema<StoredStep[]>): v.GenericSchema<Stored> & v.VariantOptions<'rule'>[number];
  encode(step: S, numbering: Numbering, inner: StepCodec): Stored;
  decode(stored: Stored, numbering: Numbering, inner: StepCodec): S;
}

/** Translates the steps inside another step, whatever their rule. */
export interface StepCodec {
  encode(steps: readonly Step[], numbering: Numbering): StoredStep[];
  decode(stored: readonly StoredStep[], numbering: Numbering): Step[];
}

/** What a step may draw on, at its place in the proof. */
export interface Knowledge {
  readonly premises: Premises;
  fact(id: FactId): ExactFact;
  /** The box of the rows, narrowed by some facts. */
  regionWithin(facts: readonly FactId[]): Region;
  readonly leeway: Leeway;
  /** The most by which a claim on the objective has been lowered so far. */
  readonly lowering: () => number;
  /** Checks the steps of one case of a branch, and gives the bound that holds there. */
  boundOfCase(split: Split, side: 0 | 1, id: FactId, steps: readonly Step[]): number;
}

/** Whether a fact is a step's, and not the model's. */
export const isStep = (id: FactId): boolean => id >= 0;
