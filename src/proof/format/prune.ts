import type { FactId } from '../../problem/fact.js';
import type { BranchStep, Case, Step } from './certificate.js';
import { citedSteps, claimedBound, cutoffUnder } from '../claims.js';

/** A step, with the least cut-off and the steps that it rests on. */
interface Entry {
  readonly cutoff: number;
  readonly bound: number;
  readonly needs: readonly Entry[];
  readonly step: Step;
  readonly cases: readonly Scope[];
}

interface Scope {
  readonly entries: Map<FactId, Entry>;
  readonly outer: Scope | undefined;
  /** The step with the best bound so far, here or outside. */
  best: Entry | undefined;
}

/** Keeps the steps that the best bound rests on, also inside cases. The steps must be ones that a Checker accepts. */
export function pruneSteps(steps: readonly Step[]): Step[] {
  const scope = readScope(steps, undefined);
  const used = new Set(scope.best === undefined ? [] : [scope.best]);
  for (const entry of used) for (const needed of entry.needs) used.add(needed);
  return keep(scope, used);
}

/** Undefined for the assumption of a case, which is no step. */
function find(scope: Scope | undefined, id: FactId): Entry | undefined {
  return scope && (scope.entries.get(id) ?? find(scope.outer, id));
}

function readScope(steps: readonly Step[], outer: Scope | undefined): Scope {
  const scope: Scope = { entries: new Map(), outer, best: outer?.best };
  for (const step of steps) {
    const cases = step.rule === 'branch' ? step.cases.map((inner) => readScope(inner.steps, scope)) : [];
    const needs = [...citedSteps(step).map((id) => find(scope, id)), ...cases.map(({ best }) => best)];
    const cutoff = cutoffUnder(step, (id) => find(scope, id)?.cutoff ?? Infinity);
    const bound = Math.min(claimedBound(step), cutoff);
    const entry = { step, cases, cutoff, bound, needs: needs.filter((needed) => needed !== undefined) };
    scope.entries.set(step.id, entry);
    if (bound > (scope.best?.bound ?? -Infinity)) scope.best = entry;
  }
  return scope;
}

function keep(scope: Scope, used: ReadonlySet<Entry>): Step[] {
  const kept = [...scope.entries.values()].filter((entry) => used.has(entry));
  return kept.map(({ step, cases }) => {
    if (step.rule !== 'branch') return step;
    const prune = (side: 0 | 1): Case => ({ id: step.cases[side].id, steps: keep(cases[side], used) });
    return { ...step, cases: [prune(0), prune(1)] } satisfies BranchStep;
  });
}
