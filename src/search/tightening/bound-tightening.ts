import { scaleTerms } from '../../algebra/terms.js';
import type { FactId } from '../../problem/fact.js';
import { Plan } from '../../relaxation/plan.js';
import { Relaxation } from '../../relaxation/relaxation.js';
import type { Budget } from '../../runtime/budget.js';
import type { Worker } from '../../runtime/worker.js';
import type { Probe, ProbeAnswer } from './probe.js';
import type { Search } from '../search.js';
import type { WorkerTasks } from '../worker-tasks.js';
import { CandidateRanking, type Candidate } from './candidates.js';
import { relaxNode, type RoundOutcome, type Strengthener } from '../strengthener.js';
import { meanAt, type SearchNode } from '../node.js';

/** Rounds start short, as many gaps close in one. They grow, as each has a serial part and hard gaps move slowly. */
const PROBES = { first: 16, growth: 2, most: 32 };

/** After this many rounds in which no limit moved by `LEAST_MOVE` of its distance, tightening has stalled for good. */
const FRUITLESS_ROUNDS = 8;
const LEAST_MOVE = 0.01;

/** The time kept back for the solve that turns a round's limits into a bound, in such solves. */
const RESERVE = 2.5;

/** One round of probes: what they share, and what they have found. */
interface ProbeRound {
  readonly queue: Candidate[];
  readonly within: readonly FactId[];
  readonly budget: Budget;
  readonly solutions: Float64Array[];
  moved: number;
}

/** Minimises and maximises chosen quantities over the relaxation under the cut-off, and renews the cuts from them. */
export class BoundTightening implements Strengthener {
  readonly action = 'tighten';
  readonly optimism = 1;
  private readonly ranking: CandidateRanking;
  private fruitless = 0;
  private rounds = 0;
  private cutoffTried: number | undefined;

  constructor(
    private readonly search: Search,
    private readonly node: SearchNode,
  ) {
    this.ranking = new CandidateRanking(node);
  }

  /** A round cut short by the time limit is still of use, so this is the time of its least part. */
  predictSeconds(): number {
    const hasStalled = this.fruitless >= FRUITLESS_ROUNDS && this.cutoffTried === this.node.cutoff?.value;
    return hasStalled ? Infinity : (RESERVE + 2) * this.node.secondsPerSolve;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search, node } = this;
    const { clock } = search.run;
    const slice = budget.atMost(budget.secondsLeft - RESERVE * this.node.secondsPerSolve);
    const moved = await clock.time('tighten', () => this.probeAll(slice));
    this.fruitless = moved > 0 ? 0 : this.fruitless + 1;
    this.cutoffTried = node.cutoff?.value;
    const before = node.relaxationValue;
    if (!node.isSettled && !budget.isSpent) await relaxNode(search, node, budget);
    return { detail: `${moved} limits tightened`, progress: { before, after: node.relaxationValue } };
  }

  private async probeAll(budget: Budget): Promise<number> {
    const { search, node } = this;
    // What the patches leave matters to the best bound, and what the first order leaves to the next probes.
    const mean = this.rounds % 2 === 0 ? (node.raisedMean ?? node.mean) : node.mean;
    const queue = this.ranking.choose(mean, Math.min(PROBES.most, PROBES.first + PROBES.growth * this.rounds++));
    if (queue.length === 0) return 0;
    const { request, within } = node.request([]);
    const underCutoff = { ...request, facts: node.cutoff ? [...request.facts, node.cutoff.fact] : request.facts };

    const round = { queue, within, budget, solutions: [], moved: 0 };
    let relaxation: Relaxation | undefined;
    // Probes are left for a second pass only if every worker of the first has died.
    do {
      const workers = search.workers.forTasks(queue.length, node.secondsPerSolve);
      for (const worker of workers) worker.send((tasks) => tasks.prepare(underCutoff));
      const running = Promise.all(workers.map((worker) => this.drain(worker, round)));
      relaxation ??= new Relaxation(new Plan(node.model, underCutoff));
      await running;
    } while (this.hasWork(round));
    for (const x of round.solutions) if (!budget.isSpent) node.admit(meanAt(relaxation, x), true);
    return round.moved;
  }

  private hasWork({ queue, budget }: ProbeRound): boolean {
    return queue.length > 0 && !budget.isSpent && !this.node.isSettled;
  }

  /** Gives probes to the worker until none is left, or it dies with one. */
  private async drain(worker: Worker<WorkerTasks>, round: ProbeRound): Promise<void> {
    const ask = (): { candidate: Candidate; probe: Probe; answer: Promise<ProbeAnswer | undefined> } | undefined => {
      if (!this.hasWork(round)) return undefined;
      const candidate = round.queue.shift()!;
      const probe = this.probeFor(candidate);
      return { candidate, probe, answer: worker.run((tasks) => tasks.probe(probe, round.budget.secondsLeft)) };
    };
    for (let pending = ask(); pending !== undefined;) {
      const { candidate, probe } = pending;
      const answer = await pending.answer;
      if (answer === undefined) return;
      // The worker solves its next probe while this thread checks the last.
      pending = ask();
      this.take(candidate, probe, answer, round);
    }
  }

  private probeFor({ quantity, direction }: Candidate): Probe {
    const limit = this.node.ranges.get(quantity, direction);
    const target = scaleTerms(quantity.terms, direction);
    return { target, known: limit ? direction * limit.value : -Infinity, attained: this.node.mean(target)?.re ?? 0 };
  }

  private take(
    candidate: Candidate,
    probe: Probe,
    { combination, isContradiction, x }: ProbeAnswer,
    round: ProbeRound,
  ): void {
    const { node } = this;
    const step = combination && node.ledger.identity(isContradiction ? [] : probe.target, combination, round.within);
    this.search.run.report('tightening limits');
    if (isContradiction) return;
    const isTighter = step !== undefined && step.bound > probe.known && step.bound < Infinity;
    if (isTighter) node.learn(candidate.quantity, candidate.direction, step.id, step.bound);
    const move = isTighter ? 1 - Math.max(0, probe.attained - step.bound) / Math.abs(probe.attained - probe.known) : 0;
    this.ranking.observe(candidate, move);
    if (move >= LEAST_MOVE) round.moved++;
    round.solutions.push(x);
  }
}
