import type { Budget } from '../../../runtime/budget.js';
import type { Worker } from '../../../runtime/worker.js';
import type { WorkerTasks } from '../../worker-tasks.js';
import type { Explorer } from './explorer.js';
import { graft, lend, type TreeSetting } from './subtrees.js';

/** A thread takes so many open nodes at a time, for no longer than this. */
const LOAN = { nodes: 32, seconds: 0.25 };

/** Lends the open nodes of one tree to other threads. One that dies loses only its last loan's work. */
export class Lender {
  /** Points that the threads have met, for the caller to take. */
  readonly points: Float64Array[] = [];
  /** For each thread, the places here of the rows in its table. */
  private readonly places = new Map<Worker<WorkerTasks>, number[]>();

  constructor(
    private readonly explorer: Explorer,
    private readonly setting: Omit<TreeSetting, 'rootWidths'>,
  ) {}

  /** Keeps a thread busy until the budget is spent, or the open nodes are too few. */
  async employ(worker: Worker<WorkerTasks>, budget: Budget): Promise<void> {
    const { explorer, setting } = this;
    while (!budget.isSpent) {
      const { nodes, loan } = lend(explorer, LOAN.nodes);
      if (nodes.length === 0) return;
      if (!this.places.has(worker)) {
        this.places.set(worker, Array.from(setting.lifting.facts.keys()));
        worker.send((tasks) => tasks.prepareTree({ ...setting, rootWidths: explorer.solver.candidates.rootWidths }));
      }
      const growth = await worker.run((tasks) => tasks.growTree(loan, Math.min(LOAN.seconds, budget.secondsLeft)));
      graft(explorer, nodes, growth, this.places.get(worker)!);
      if (growth === undefined) return;
      this.points.push(...growth.points);
    }
  }
}
