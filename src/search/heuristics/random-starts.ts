import type { Budget } from '../../runtime/budget.js';
import type { Search } from '../search.js';
import type { RoundOutcome, Strengthener } from '../strengthener.js';

const STARTS_PER_ROUND = 4;
const MOST_ROUNDS = 4;

/** The share of the time left that one round may take. */
const TIME_SHARE = 0.15;

/** More random starts: a gap that will not close may be the point's fault. */
export class RandomStarts implements Strengthener {
  readonly action = 'local';
  private rounds = 0;
  private readonly secondsPerRound: number;

  constructor(private readonly search: Search) {
    this.secondsPerRound = STARTS_PER_ROUND * (search.run.clock.seconds.local ?? 0);
  }

  get optimism(): number {
    return this.search.run.incumbent.value === Infinity ? 1 : 0.02;
  }

  predictSeconds(): number {
    return this.rounds < MOST_ROUNDS ? this.secondsPerRound : Infinity;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const seed = (this.search.options.seed ?? 0) + ++this.rounds;
    await this.search.local.findPoint(
      { starts: STARTS_PER_ROUND + 1, seed },
      budget.atMost(TIME_SHARE * budget.secondsLeft),
    );
    return { detail: `${STARTS_PER_ROUND} more random starts` };
  }
}
