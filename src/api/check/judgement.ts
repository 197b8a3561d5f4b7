import type { Point } from '../../algebra/terms.js';
import type { GivenSolution } from '../../formats/solutions/solution.js';
import { Region } from '../../local/fit/region.js';
import { withLeastCosts } from '../../local/fit/unread.js';
import { changedLoad } from '../../power/dispatch-rows.js';
import type { Dispatch } from '../../power/dispatch.js';
import type { NetworkLayout } from '../../power/layout.js';
import { layoutOf } from '../../power/results.js';
import { finiteOrNull } from '../../problem/gap.js';
import { errorIn } from '../../problem/given.js';
import { maxViolation, objectiveAt } from '../../problem/model.js';
import { namePoint, numberPoint } from '../../problem/named.js';
import { statedBracket, statedValue, statedViolation } from '../../problem/units/stated.js';
import { Ledger } from '../../prover/ledger.js';
import type { Budget } from '../../runtime/budget.js';
import { InputError } from '../../runtime/errors.js';
import { admit, costWithMargin } from '../../search/admission.js';
import { Incumbent } from '../../search/incumbent.js';
import { provePoint } from '../../search/point-proof.js';
import type { Run } from '../../search/run.js';
import type { Search } from '../../search/search.js';
import type { JudgedSolution } from '../result.js';
import { complete, type Completion } from './completion.js';
import { changesBetween, repairOf } from './differences.js';
import { readingsFor, storedSolutionOf } from './given.js';
import { withoutDerivedBounds } from './quotients.js';
import { VerdictTarget } from './verdict-target.js';
import { refuseWrongUnits } from './wrong-units.js';

/** What removing violations within the tolerance may add to a move, as a share of the value or of 1. */
const POLISH_ALLOWANCE = 1e-3;

/** A point that is better by less than this share is the same optimum. */
const SAME_VALUE = 1e-6;

/** Of a time limit, what `certify` spends on a solution that nobody asked about. */
const SHARE_FOR_STORED = 0.2;

/** What is known of the user's own solution. Its feasible point is kept apart from the search's. */
export class Judgement {
  private readonly judged = new Incumbent();
  private readonly layout: NetworkLayout | undefined;
  private doubt: string | undefined;

  private constructor(
    private readonly run: Run,
    private readonly region: Region,
    private readonly completion: Completion,
  ) {
    this.layout = layoutOf(run.problem);
  }

  /** Refuses a solution that is not one of this problem. */
  static async of(run: Run, solution: GivenSolution, budget = run.clock.budget): Promise<Judgement> {
    const [{ model }, layout, { dispatch }] = [run, layoutOf(run.problem), solution];
    const readings = readingsFor(model, layout, solution);
    if (layout && dispatch) refuseWrongUnits(model, layout, dispatch, readings);
    const region = new Region(model, readings);
    run.report('completing the solution');
    const judgement = new Judgement(run, region, await complete(region, layout, budget));
    if (layout && dispatch) judgement.explainImbalance(layout, dispatch);
    await judgement.findExactPoint(budget);
    return judgement;
  }

  /** Of the point that the problem's file stores. A fault in that point is no fault in the problem. */
  static async ofStored(run: Run): Promise<Judgement | undefined> {
    if (!numberPoint(run.model, run.problem.storedPoint!).every(Number.isFinite)) return undefined;
    const solution = storedSolutionOf(run.problem)!;
    const budget = run.clock.budget.atMost(SHARE_FOR_STORED * run.clock.budget.secondsLeft);
    try {
      return await Judgement.of(run, solution, budget);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const known = namePoint(run.model, run.model.start);
      const values = solution.values!.filter(({ name }) => Object.hasOwn(known, name));
      return Judgement.of(run, { values }, budget);
    }
  }

  targetFor({ ledger, options }: Search): VerdictTarget {
    const { violations, doubt } = this.completion;
    const isInfeasible = violations.length > 0 && doubt === undefined;
    return new VerdictTarget(this.run, this.judged, isInfeasible, ledger.checker.box, options.gap);
  }

  /** Where the user's point beats the search's, the search goes on from it. */
  async offerTo(search: Search): Promise<void> {
    const { run } = this;
    const { solution, value } = this.judged;
    const isBetter = (): boolean => value + SAME_VALUE * Math.abs(value) < run.incumbent.value;
    if (solution === undefined || !isBetter()) return;
    await search.local.findPoint({ from: solution.point, starts: 1 }, run.clock.budget);
    if (isBetter()) await admit(run, search.ledger, solution);
    search.record('local', 'a better point, from the given solution');
  }

  /** Call once, when the search is over. */
  conclude(search: Search): JudgedSolution {
    const { run, region, layout, judged } = this;
    const { model, incumbent } = run;
    const given = withLeastCosts(region, region.pointAt(region.completedBy(this.completion.point)));
    const cost = objectiveAt(model, given);
    const { verdict } = this.targetFor(search);
    if (this.doubt !== undefined && verdict !== 'infeasible') run.notes.push(this.doubt);
    const objective = statedValue(model, cost);
    return {
      objective,
      maxViolation: statedViolation(model, given),
      gap: statedBracket(model, run.bound.value, cost).gap,
      verdict,
      pointVerified: judged.isProved,
      repairedObjective: finiteOrNull(statedValue(model, judged.value)),
      violations: withoutDerivedBounds(model, this.completion.violations),
      excess: finiteOrNull(objective - statedValue(model, incumbent.value)),
      ...(judged.point ? repairOf(region, judged.point, layout) : { repair: null, moves: [] }),
      changes: incumbent.point ? changesBetween(model, given, incumbent.point, layout) : [],
    };
  }

  private explainImbalance(layout: NetworkLayout, dispatch: Dispatch): void {
    const miss = this.completion.violations.find(({ constraint }) => constraint.startsWith('balance'));
    if (miss === undefined) return;
    if (dispatch.isUnsolved) {
      const reason =
        'the case holds no solved dispatch: its voltages are flat, and its Pg and Vg solve no power flow ' +
        `(${miss.constraint} is off by ${Number(miss.amount.toPrecision(3))} ${miss.unit}); give a solution`;
      throw errorIn({ file: dispatch.units[0]?.file }, reason);
    }
    const change = changedLoad(layout, dispatch);
    if (change !== undefined) this.run.warnings.push(`The solution is for another network, or other loads: ${change}.`);
  }

  /** The completed point counts as any other does: only through an exactly feasible one beside it. */
  private async findExactPoint(budget: Budget): Promise<void> {
    const { run, completion, judged } = this;
    const { model } = run;
    if (completion.violations.length > 0) {
      this.doubt =
        completion.doubt && `The given solution breaks constraints as it was completed, but ${completion.doubt}.`;
      return;
    }
    const proof = await provePoint(run, Ledger.of(model), completion, budget);
    const { point } = proof;
    if (point === undefined || !this.isBeside(point)) {
      const reason = 'reason' in proof ? proof.reason : 'the nearest lies further than its digits explain';
      this.doubt = `The given solution is feasible within the tolerance, but no exact point was found beside it: ${reason}.`;
      return;
    }
    const found = { point, maxViolation: maxViolation(model, point) };
    if ('step' in proof) return judged.offerProved({ ...found, objective: proof.step.objective });
    judged.offerNumerical({ ...found, objective: costWithMargin(model, point), doubt: proof.reason });
    this.doubt = `The given solution's feasibility is numerical, not proved: ${proof.reason}.`;
  }

  private isBeside(point: Point): boolean {
    const { centre, radius } = this.region;
    const isFar = (value: number, at: number): boolean =>
      Math.abs(value - centre[at]) > radius[at] + POLISH_ALLOWANCE * Math.max(1, Math.abs(value));
    return !this.region.coordinatesOf(point).some(isFar);
  }
}
