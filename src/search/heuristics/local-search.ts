import type { Point } from '../../algebra/terms.js';
import { onAnotherCore } from '../../linalg/team.js';
import { solveLocal, type LocalOptions } from '../../local/index.js';
import { isContinuous } from '../../problem/model.js';
import type { Solved } from '../../prover/relaxation-bound.js';
import type { MomentSource } from '../../relaxation/extraction/index.js';
import { momentSource } from '../../relaxation/pseudo-moments.js';
import type { Budget } from '../../runtime/budget.js';
import { admit, costToBeat } from '../admission.js';
import { contradicts } from '../best-bound.js';
import type { Search } from '../search.js';
import { suitsLinearTree } from '../tree/linear-tree.js';
import type { DraftedSolution } from '../worker-tasks.js';

/** Reads the solution of a relaxation, and proposes points from which the local solver may start. */
export interface Heuristic {
  starts(moments: MomentSource): Iterable<Point>;
}

/** The share of the time that restarts of the local solver may take while the bound is strengthened. */
const RESTART_SHARE = 0.06;

/** Runs the local solver for a search, and offers what it finds to the incumbent. */
export class LocalSearch {
  private restartSeconds = 0;

  constructor(private readonly search: Search) {}

  get solvesAside(): boolean {
    return this.search.workers.solvesAside;
  }

  async findPoint(settings: Pick<LocalOptions, 'from' | 'starts' | 'seed'>, budget: Budget): Promise<void> {
    const { run, ledger, workers, options } = this.search;
    const all = { form: options.form, seed: options.seed, ...settings };
    const onProgress = (): void => run.report('local solve');
    const { solution, draft } = await run.clock.time<DraftedSolution>('local', async () =>
      this.solvesAside
        ? onAnotherCore(run.helpers, () => workers.solveLocal(all, costToBeat(run), budget))
        : { solution: await solveLocal(run.model, { ...all, budget, onProgress }) },
    );
    await admit(run, ledger, solution, draft);
  }

  /** Restarts from what the heuristics make of a relaxation's solution. */
  async restartFrom({ relaxation, solution }: Solved, budget: Budget): Promise<void> {
    if (solution.status === 'infeasible' || solution.status === 'unbounded') return;
    const { search } = this;
    const moments = momentSource(relaxation, solution.x);
    // A start of the mixed-integer method goes on for long, and the tree finds such points sooner.
    const isMixed = !search.run.model.kinds.every(isContinuous) && search.options.maxOrder !== 1;
    const slice =
      isMixed && suitsLinearTree(search.run.model) ? budget.atMost(RESTART_SHARE * budget.secondsLeft) : budget;
    const isOver = (): boolean => slice.isSpent || search.isClosed;
    for (const heuristic of search.plugIns.heuristics) {
      for (const from of isOver() ? [] : heuristic.starts(moments)) {
        if (isOver()) return;
        const before = search.run.incumbent.value;
        await this.findPoint({ from, starts: 1 }, slice);
        if (contradicts(search.run.incumbent.value, before))
          search.record('local', "a better point, from the relaxation's suggestion");
      }
    }
  }

  async restartIfCheap(solved: Solved, budget: Budget): Promise<void> {
    const { clock } = this.search.run;
    if (this.restartSeconds > RESTART_SHARE * clock.elapsed) return;
    const began = clock.elapsed;
    await this.restartFrom(solved, budget.atMost(RESTART_SHARE * (clock.elapsed + budget.secondsLeft)));
    this.restartSeconds += clock.elapsed - began;
  }
}
