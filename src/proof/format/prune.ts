import type { FactId } from '../../problem/fact.js';
import type { BranchStep, Case } from '../rules/branch.js';
import { reachOf, ruleOf, type Step } from '../rules/table.js';

/** A step, with the least cut-off and the steps that it rests on. */
interface Entry {
  readonly cutoff: number;
  readonly bound: number;
  readonly needs: readonly Entry[];
  readonly step: Step;
  readonly cases: readonly StepGraph[];
}

/** The steps of the whole proof, or of one case, with what each needs. */
interface StepGraph {
  readonly entries: Map<FactId, Entry>;
  readonly outer: StepGraph | undefined;
  /** The step with the best bound so far, here or outside. */
  best: Entry | undefined;
}

/**
 * Keeps the best point, the best bound and the steps in `wanted`, with all that they rest on, also inside cases.
 * A Checker must accept the steps.
 */
export function pruneSteps(steps: readonly Step[], wanted: readonly FactId[] = []): Step[] {
  const graph = graphOf(steps, undefined);
  const used = new Set(graph.best === undefined ? [] : [graph.best]);
  for (const entry of wanted.flatMap((id) => graph.entries.get(id) ?? [])) used.add(entry);
  const [point] = steps.filter((step) => step.rule === 'existence').sort((a, b) => a.objective - b.objective);
  if (point !== undefined) used.add(graph.entries.get(point.id)!);
  for (const entry of used) for (const needed of entry.needs) used.add(needed);
  return keep(graph, used);
}

/** Undefined for the assumption of a case, which is no step. */
function find(graph: StepGraph | undefined, id: FactId): Entry | undefined {
  return graph && (graph.entries.get(id) ?? find(graph.outer, id));
}

function graphOf(steps: readonly Step[], outer: StepGraph | undefined): StepGraph {
  const graph: StepGraph = { entries: new Map(), outer, best: outer?.best };
  for (const step of steps) {
    const cases = step.rule === 'branch' ? step.cases.map((inner) => graphOf(inner.steps, graph)) : [];
    const needs = [
      ...ruleOf(step)
        .citedSteps(step)
        .map((id) => find(graph, id)),
      ...cases.map(({ best }) => best),
    ];
    const { cutoff, bound } = reachOf(step, (id) => find(graph, id)?.cutoff ?? Infinity);
    const entry = { step, cases, cutoff, bound, needs: needs.filter((needed) => needed !== undefined) };
    graph.entries.set(step.id, entry);
    if (bound > (graph.best?.bound ?? -Infinity)) graph.best = entry;
  }
  return graph;
}

function keep(graph: StepGraph, used: ReadonlySet<Entry>): Step[] {
  const kept = [...graph.entries.values()].filter((entry) => used.has(entry));
  return kept.map(({ step, cases }) => {
    if (step.rule !== 'branch') return step;
    const prune = (side: 0 | 1): Case => ({ id: step.cases[side].id, steps: keep(cases[side], used) });
    return { ...step, cases: [prune(0), prune(1)] } satisfies BranchStep;
  });
}
