import { symbolOf } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import { solveLocal } from '../../local/index.js';
import { isFeasible } from '../../problem/feasibility.js';
import { isContinuous, maxViolation, objectiveAt } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';
import { admit } from '../admission.js';
import type { Neighbourhoods } from './neighbourhoods.js';
import type { Search } from '../search.js';
import { columnOfVariable } from '../tree/linear/lifting.js';

/** The share of a tree's time that local solves may take, and so may neighbourhoods: at first and after a success, and at least. */
const SHARE = { most: 0.3, least: 0.04 };

/** After so many failures in a row the share is halved. */
const PATIENCE = 10;

const shareAfter = (failures: number): number => Math.max(SHARE.least, SHARE.most / (1 + failures / PATIENCE));

/** Makes feasible points of the points of a tree's relaxations. */
export class NodePoints {
  private seconds = 0;
  private failures = 0;
  private readonly around = { seconds: 0, failures: 0 };
  private readonly tried = new Set<string>();
  private readonly wholes: number[];

  constructor(private readonly search: Search) {
    this.wholes = search.run.model.kinds.flatMap((kind, variable) => (isContinuous(kind) ? [] : [variable]));
  }

  /** Rounds the whole variables, and takes the point as it is or has the local solver move the others. */
  async offer(columns: Float64Array, isWhole: boolean, treeSeconds: number, budget: Budget): Promise<void> {
    const { run, target } = this.search;
    const { model, incumbent, clock } = run;
    const hasTime = this.seconds <= (isWhole ? 1 : 0.5) * shareAfter(this.failures) * treeSeconds;
    if (!hasTime && !isWhole) return;
    const [began, before] = [clock.elapsed, incumbent.value];
    const point = new Float64Array(symbolOf(model.kinds.length));
    model.kinds.forEach((kind, variable) => {
      const value = columns[columnOfVariable(variable)];
      point[symbolOf(variable)] = isContinuous(kind) ? value : Math.round(value) + 0;
    });
    const objective = objectiveAt(model, point);
    const isBetter = objective < before - (before < Infinity ? 0.1 * target.allowance : 0);
    const violation = isBetter ? maxViolation(model, point) : Infinity;
    const isGood = isBetter && isFeasible(model, point, violation);
    if (!isGood && !hasTime) return;
    // A solved point is nearer its optimum, and comes with multipliers.
    if (isGood || this.isWorthSolving(point, isWhole)) await this.solveFrom(point, budget);
    if (isGood && objective < incumbent.value - target.allowance / 10)
      await admit(run, this.search.ledger, { point, objective, maxViolation: violation });
    this.failures = incumbent.value < before - target.allowance ? 0 : this.failures + 1;
    if (!isGood || this.failures > 0) this.seconds += clock.elapsed - began;
  }

  /** Searches a neighbourhood of the best point, if that has not had its share of the time. */
  async searchAround(
    neighbourhoods: Neighbourhoods,
    columns: Float64Array,
    treeSeconds: number,
    budget: Budget,
  ): Promise<void> {
    const { around } = this;
    const { incumbent, clock } = this.search.run;
    if (!neighbourhoods.isUseful || !incumbent.point || around.seconds > shareAfter(around.failures) * treeSeconds)
      return;
    const [began, before] = [clock.elapsed, incumbent.value];
    for (const point of neighbourhoods.search(incumbent.point, columns, budget))
      await this.offer(point, true, treeSeconds, budget);
    around.failures = incumbent.value < before ? 0 : around.failures + 1;
    around.seconds += clock.elapsed - began;
  }

  private isWorthSolving(point: Point, isWhole: boolean): boolean {
    if (this.wholes.length === this.search.run.model.kinds.length) return false;
    const key = this.wholes.map((variable) => point[symbolOf(variable)]).join();
    const isNew = !this.tried.has(key);
    this.tried.add(key);
    return isNew || isWhole;
  }

  private async solveFrom(from: Point, budget: Budget): Promise<void> {
    const { run, ledger } = this.search;
    const held = new Map(this.wholes.map((v) => [v, { lower: from[symbolOf(v)], upper: from[symbolOf(v)] }]));
    const solution = await run.clock.time('local', () => solveLocal(run.model, { from, held, starts: 1, budget }));
    if (solution.objective < run.incumbent.value) await admit(run, ledger, solution);
  }
}
