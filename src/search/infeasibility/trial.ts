// Small runs beside the main one, each on a model made from its rows.
import type { Point } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import { submodel } from '../../problem/submodel.js';
import { Rejection } from '../../proof/checker.js';
import { decodeSteps, encodeCertificate } from '../../proof/format/encoding.js';
import { pruneSteps } from '../../proof/format/prune.js';
import { DualProver } from '../../prover/dual-prover.js';
import { Ledger } from '../../prover/ledger.js';
import { affordablePlan, estimateBytes } from '../../relaxation/cost.js';
import { Relaxation } from '../../relaxation/relaxation.js';
import { requestFor } from '../../relaxation/request.js';
import type { Budget } from '../../runtime/budget.js';
import { LIMITS } from '../../runtime/limits.js';
import { findFirstBound } from '../first-bound.js';
import type { EvaluatedPoint } from '../incumbent.js';
import { Search } from '../search.js';
import { strengthen } from '../strengthen.js';

/** `relaxation` solves the one of the lowest orders. `search` does all that `certify` does. */
export type Effort = 'relaxation' | 'search';

/** A proof, found and checked with no other rows, that these admit no point. */
export interface Refutation {
  readonly rows: readonly number[];
  readonly ledger: Ledger;
}

export async function refute(
  search: Search,
  rows: readonly number[],
  effort: Effort,
  budget: Budget,
): Promise<Refutation | undefined> {
  if (!(await budget.mayContinue())) return undefined;
  const ledger = Ledger.of(submodel(search.run.model, rows));
  if (ledger.bound < Infinity) await refuteByRelaxation(search, ledger, budget);
  if (ledger.bound < Infinity && effort === 'search' && hasBoundedIntegers(ledger)) {
    await searchAside(search, ledger, budget, async (trial) => {
      const first = await findFirstBound(trial);
      const isOpen = trial.run.incumbent.value === Infinity && trial.options.maxOrder !== 1;
      if (first !== undefined && isOpen) await strengthen(trial, first, budget);
    });
  }
  return ledger.bound === Infinity ? { rows, ledger } : undefined;
}

/** The same proof for the whole model, if that one's checker accepts it too. */
export function transfer({ ledger }: Refutation, model: Model): Ledger | undefined {
  const whole = Ledger.of(model);
  try {
    const certificate = encodeCertificate(ledger.model, pruneSteps(ledger.steps), undefined);
    for (const step of decodeSteps(model, certificate)) whole.accept(step);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
  }
  return whole.bound === Infinity ? whole : undefined;
}

/** A point of another model, if the local solver finds one that is admitted as feasible. */
export function findPointOf(
  search: Search,
  model: Model,
  settings: { from?: Point; starts?: number },
  budget: Budget,
): Promise<EvaluatedPoint | undefined> {
  return searchAside(search, Ledger.of(model), budget, async ({ local, run }) => {
    await local.findPoint(settings, budget);
    return run.incumbent.solution;
  });
}

async function refuteByRelaxation({ solver }: Search, ledger: Ledger, budget: Budget): Promise<void> {
  const { model, checker } = ledger;
  const { plan } = affordablePlan(model, requestFor(model, checker.box, {}), budget.secondsLeft);
  if (estimateBytes(plan) > LIMITS.relaxationBytes) return;
  const relaxation = new Relaxation(plan);
  const solution = await solver.solve(relaxation.program, { budget });
  if (solution.status !== 'infeasible') return;
  await new DualProver(ledger, { relaxation, solution, solver, within: [] }, budget).proveInfeasible();
}

function hasBoundedIntegers({ model, checker: { box } }: Ledger): boolean {
  return model.kinds.every((kind, at) => kind !== 'integer' || box.upper[at] - box.lower[at] < Infinity);
}

function searchAside<Value>(
  { run, solver, options: { form, seed, maxOrder }, plugIns }: Search,
  ledger: Ledger,
  budget: Budget,
  work: (trial: Search) => Promise<Value>,
): Promise<Value> {
  return run.aside(ledger.model, budget, async (aside) => {
    const trial = new Search(aside, ledger, solver, { form, seed, maxOrder }, plugIns);
    try {
      return await work(trial);
    } finally {
      trial.workers.close();
    }
  });
}
