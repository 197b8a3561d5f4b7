import { InteriorPointSolver } from '../conic/ipm/index.js';
import { prepareLocal, solveLocal, type LocalOptions, type LocalSolution } from '../local/index.js';
import { hasMatrices, type Model } from '../problem/model.js';
import { unpackModel, type PackedModel } from '../problem/packed.js';
import { draftExistence, type Draft } from '../prover/point/index.js';
import { Plan, type RelaxationRequest } from '../relaxation/plan.js';
import { Relaxation } from '../relaxation/relaxation.js';
import { Budget } from '../runtime/budget.js';
import { runProbe, type Probe, type ProbeAnswer } from './tightening/probe.js';
import { Grower, type Growth, type Loan, type TreeSetting } from './tree/linear/subtrees.js';

export type LocalSettings = Omit<LocalOptions, 'budget' | 'onProgress'>;

export interface DraftedSolution {
  readonly solution: LocalSolution;
  readonly draft?: Draft;
}

/** The work that another thread can take on. Its arguments and results are plain data. */
export class WorkerTasks {
  private model!: Model;
  private relaxation!: Relaxation;
  private grower!: Grower;
  private readonly solver = new InteriorPointSolver();
  private readonly interruption = new AbortController();

  load(model: Model): void {
    this.model = model;
  }

  loadPacked(packed: PackedModel): void {
    this.load(unpackModel(packed));
  }

  /** Makes all work end soon, with what it has. */
  interrupt(): void {
    this.interruption.abort();
  }

  prepareLocal(form: LocalSettings['form']): void {
    prepareLocal(this.model, form);
  }

  async solveLocal(settings: LocalSettings, draftBelow: number, seconds: number): Promise<DraftedSolution> {
    const { model } = this;
    const budget = new Budget(seconds, this.interruption.signal);
    const solution = await solveLocal(model, { ...settings, budget });
    const isWanted = solution.status !== 'infeasible-point' && solution.objective < draftBelow && !hasMatrices(model);
    return { solution, draft: isWanted ? await draftExistence(model, solution.point, budget) : undefined };
  }

  prepareTree(setting: TreeSetting): void {
    this.grower = new Grower(this.model, setting);
  }

  growTree(loan: Loan, seconds: number): Growth {
    return this.grower.grow(loan, new Budget(seconds, this.interruption.signal));
  }

  /** Builds the relaxation that the next probes share. */
  prepare(request: RelaxationRequest): void {
    this.relaxation = new Relaxation(new Plan(this.model, request));
  }

  probe(probe: Probe, seconds: number): Promise<ProbeAnswer> {
    return runProbe(this.relaxation, this.solver, probe, new Budget(seconds, this.interruption.signal));
  }
}
