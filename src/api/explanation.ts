// Why a run found no point: the limits that conflict, a loosening that helps, and the outages to blame.
import { networkLimits } from '../power/limits.js';
import { outageResults, type OutageResult } from '../power/outages.js';
import { layoutOf } from '../power/results.js';
import { violationOf, worstFirst } from '../power/violations.js';
import { statedInequalities, type Limits } from '../problem/limits.js';
import { rowValue, type Model } from '../problem/model.js';
import { unfoundedBounds, withFreeQuotients } from '../problem/quotients/loosening.js';
import { submodel } from '../problem/submodel.js';
import type { Ledger } from '../prover/ledger.js';
import type { Budget } from '../runtime/budget.js';
import { ConflictFilter, type ConflictTask } from '../search/infeasibility/conflict.js';
import { refuteGroups, rowsWith, solveGroups } from '../search/infeasibility/groups.js';
import { confirmRelief, nearMisses, type NearMiss } from '../search/infeasibility/relief.js';
import { refute, transfer, type Refutation } from '../search/infeasibility/trial.js';
import type { Search } from '../search/search.js';
import type { Relief, Result } from './result.js';

/** Within the time limit, each part may take this long, or as long as the run before it. */
const SECONDS = { relief: 8, conflict: 15, outages: 60, survivors: 15 };
/** More limits than this explain nothing, unless each is known to be needed. */
const MOST_UNSIFTED = 60;
/** With more outages, a relief for all of them at once is slow to find and too long to read. */
const MOST_RELIEVED_OUTAGES = 10;
const RELIEF_DIGITS = 3;
/** A relief exceeds the violation at its point by this share at least. */
const RELIEF_MARGIN = 1e-3;

export interface Explanation {
  readonly fields: Partial<Pick<Result, 'conflict' | 'relief' | 'outages'>>;
  /** The proof that the certificate is to hold. */
  readonly ledger: Ledger;
}

/** It costs nothing where there is a point. */
export async function explain(search: Search): Promise<Explanation> {
  const { run, ledger } = search;
  run.incumbent.refuteBelow(ledger.bound);
  const isExplicable = run.bound.value === Infinity || layoutOf(run.problem)?.outages?.length;
  if (run.incumbent.solution !== undefined || !isExplicable) return { fields: {}, ledger };
  return run.clock.time('explain', () => new Explainer(search).run());
}

class Explainer {
  private readonly model: Model;
  private readonly proofSeconds: number;
  private readonly limits: Limits;
  private ledger: Ledger;

  constructor(private readonly search: Search) {
    this.model = search.run.model;
    this.proofSeconds = search.run.clock.elapsed;
    this.ledger = search.ledger;
    const layout = layoutOf(search.run.problem);
    this.limits = layout ? networkLimits(layout) : statedInequalities(this.model);
  }

  async run(): Promise<Explanation> {
    const { search, model } = this;
    const layout = layoutOf(search.run.problem);
    const groups = layout?.outages?.flatMap(({ group, isIslanding }) => (isIslanding ? [] : group)) ?? [];
    // If the intact network admits no point, no outage is to blame.
    const screening = this.budgetFor('outages');
    const intact = groups.length > 0 ? await refute(search, rowsWith(model), 'relaxation', screening) : undefined;
    const fatal = await refuteGroups(search, intact ? [] : groups, screening);
    const [narrowed] = intact ? [intact] : fatal.values();
    const scope = narrowed && this.adopt(narrowed) ? narrowed.rows : undefined;
    const causes = search.run.bound.value === Infinity ? await this.findCauses(scope, groups.length) : {};

    const survivors = intact ? [] : groups.filter((group) => !fatal.has(group));
    const binds = await solveGroups(search, survivors, this.budgetFor('survivors'));
    const statusOf = (group: string): OutageResult['status'] => {
      if (fatal.has(group)) return 'infeasible';
      return binds.has(group) ? (binds.get(group) ? 'binding' : 'slack') : 'unknown';
    };
    return { fields: { ...causes, outages: outageResults(layout, statusOf) }, ledger: this.ledger };
  }

  /** `scope` has rows that are known to admit no point, if those are fewer than all. */
  private async findCauses(scope: readonly number[] | undefined, outages: number): Promise<Explanation['fields']> {
    const { search, model } = this;
    const whole = withFreeQuotients(model);
    if (scope === undefined) {
      const miss = await this.findRelief(whole);
      const rows = [...model.rows.keys()].filter((row) => !model.rows[row].localOnly);
      return { conflict: await this.findConflict(rows, miss?.rows ?? []), relief: this.reliefOf(whole, miss) };
    }
    const part = submodel(whole, scope);
    const near = await this.findRelief(part);
    const rows = scope.filter((row) => !model.rows[row].localOnly);
    const conflict = await this.findConflict(rows, near?.rows.map((row) => scope[row]) ?? []);
    if (near === undefined) return { conflict, relief: null };
    if (outages <= MOST_RELIEVED_OUTAGES)
      return { conflict, relief: this.reliefOf(whole, await this.findRelief(whole)) };
    const group = scope.map((row) => model.rows[row].group).find((name) => name !== undefined);
    const outage = layoutOf(search.run.problem)?.outages?.find((each) => each.group === group);
    const scene = outage ? `with the outage of ${outage.label} alone` : 'with no outage';
    search.run.notes.push(`The relief is for the network ${scene}: other outages may need more.`);
    return { conflict, relief: this.reliefOf(part, near) };
  }

  private async findConflict(rows: readonly number[], suspects: readonly number[]): Promise<string[] | null> {
    if (this.ledger.bound < Infinity) return null;
    const { search, proofSeconds } = this;
    const isLimit = (row: number): boolean => this.limits.isLimit(this.model.rows[row]);
    const task = { rows, suspects, isLimit, proofSeconds, founded: this.foundedRows() };
    const filter = new ConflictFilter(search, task, this.budgetFor('conflict'));
    const found = await filter.run();
    const smallest = found.find((refutation) => this.adopt(refutation))?.rows ?? rows;
    const names = [...new Set(smallest.filter(isLimit).map((row) => this.limits.blame(this.model.rows[row])))];
    if (filter.isComplete) return names;
    const isFew = names.length <= MOST_UNSIFTED;
    search.run.notes.push(`The search for a conflict was cut short${isFew ? ': fewer limits may do' : ''}.`);
    return isFew ? names : null;
  }

  private foundedRows(): ConflictTask['founded'] {
    const { model, limits } = this;
    if (model.quotients === undefined) return (rows) => rows;
    const unfoundedWithout = unfoundedBounds(this.search.run.problem);
    return (rows) => {
      const kept = new Set(rows);
      const dropped = model.rows.filter((row, index) => limits.isLimit(row) && !kept.has(index));
      const unfounded = unfoundedWithout(new Set(dropped.map(({ name }) => name)));
      return rows.filter((row) => !unfounded.has(model.rows[row].name));
    };
  }

  private async findRelief(model: Model): Promise<NearMiss | undefined> {
    const budget = this.budgetFor('relief');
    for await (const miss of nearMisses(this.search, model, this.limits, budget)) {
      const confirmed = await confirmRelief(
        this.search,
        model,
        miss,
        this.search.run.clock.budget.atMost(SECONDS.relief),
      );
      if (confirmed?.rows.length) return confirmed;
    }
    this.search.run.notes.push(`No loosening that admits a point was found${budget.isSpent ? ' in the time' : ''}.`);
    return undefined;
  }

  private reliefOf(model: Model, miss: NearMiss | undefined): Relief[] | null {
    if (miss === undefined) return null;
    const layout = layoutOf(this.search.run.problem);
    const reliefs = miss.rows.map((index): Relief => {
      const { constraint, amount, unit } = violationOf(model, index, miss.point, layout)!;
      const side = rowValue(model.rows[index], miss.point) < model.rows[index].lower ? 'lower' : 'upper';
      return { constraint, amount: roundedUp(amount * (1 + RELIEF_MARGIN)), unit, side };
    });
    return worstFirst(reliefs, layout) as Relief[];
  }

  /** Makes a proof for some rows the run's own. */
  private adopt(refutation: Refutation): boolean {
    const ledger = transfer(refutation, this.model);
    if (ledger !== undefined) this.search.run.bound.follow((this.ledger = ledger));
    return ledger !== undefined;
  }

  private budgetFor(part: keyof typeof SECONDS): Budget {
    return this.search.run.clock.budget.atMost(Math.max(SECONDS[part], this.proofSeconds));
  }
}

function roundedUp(amount: number): number {
  if (amount === 0) return 0;
  const lastPlace = 10 ** (Math.floor(Math.log10(amount)) - RELIEF_DIGITS + 1);
  return Number((Math.ceil(amount / lastPlace) * lastPlace).toPrecision(RELIEF_DIGITS));
}
