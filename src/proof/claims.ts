import type { FactId } from '../problem/fact.js';
import type { Step } from './format/certificate.js';

/** The earlier steps that a step cites, perhaps repeated. Those that a branch's cases cite are not among them. */
export function citedSteps(step: Step): FactId[] {
  const isStep = (id: FactId): boolean => id >= 0;
  if (step.rule === 'sector') return [...step.edges, ...step.within].filter(isStep);
  if (step.rule !== 'identity') return [];
  const cited = step.weights.facts.filter(isStep).concat(step.within.filter(isStep));
  for (const { facts } of step.squares) cited.push(...facts.filter(isStep));
  return cited;
}

/** The bound that a step claims for the objective, if its cut-offs hold: Infinity for a contradiction. */
export function claimedBound(step: Step): number {
  if (step.rule === 'cutoff' || step.rule === 'sector') return -Infinity;
  if (step.rule === 'branch' || step.target === 'objective') return step.bound;
  return step.bound === Infinity || (step.target.length === 0 && step.bound > 0) ? Infinity : -Infinity;
}

/** The least cut-off that a step rests on. A branch rests on none: the bounds of its cases allow for theirs. */
export function cutoffUnder(step: Step, cutoffOf: (id: FactId) => number): number {
  if (step.rule === 'cutoff') return step.value;
  return citedSteps(step).reduce((least, id) => Math.min(least, cutoffOf(id)), Infinity);
}
