import type { Strengthener } from './strengthener.js';

/** The weight that earlier rounds keep in a strengthener's recent rate. */
const MEMORY = 0.6;

/** No round is predicted to take less: there is always something to build. */
const LEAST_SECONDS = 0.01;

/** A strengthener that would close the gap in this share of the time left, at its recent rate, is simply carried on. */
const ON_COURSE_SHARE = 0.25;

/** A strengthener with a pending gain has its last round when the time left falls to this many of its rounds. */
const LAST_CALL = 1.4;

interface History {
  spent: number;
  recentGain: number;
  recentSeconds: number;
}

/**
 * Chooses among strengtheners by the gain per second seen so far, plus a hope that fades with the time each has had.
 * A gain is the fall in the logarithm of the gap.
 */
export class Schedule {
  private readonly histories: Map<Strengthener, History>;

  constructor(strengtheners: readonly Strengthener[]) {
    this.histories = new Map(
      strengtheners.map((strengthener) => [strengthener, { spent: 0, recentGain: 0, recentSeconds: 0 }]),
    );
  }

  /** Undefined if no strengthener has anything to do in that time. */
  next(secondsLeft: number, gainNeeded: number): Strengthener | undefined {
    const options = Array.from(this.histories, ([strengthener, { spent, recentGain, recentSeconds }]) => {
      const seconds = Math.max(LEAST_SECONDS, strengthener.predictSeconds());
      const rate = recentGain / Math.max(recentSeconds, seconds);
      return { strengthener, seconds, rate, hope: strengthener.optimism / (spent + seconds) };
    }).filter(({ seconds }) => seconds <= secondsLeft && seconds < Infinity);

    const [fastest] = options.toSorted((a, b) => b.rate - a.rate);
    if (fastest !== undefined && fastest.rate * ON_COURSE_SHARE * secondsLeft >= gainNeeded)
      return fastest.strengthener;
    const due = options.find(
      ({ strengthener, seconds }) => strengthener.hasPendingGain && secondsLeft <= LAST_CALL * seconds,
    );
    return (due ?? options.sort((a, b) => b.rate + b.hope - a.rate - a.hope)[0])?.strengthener;
  }

  observe(strengthener: Strengthener, gain: number, seconds: number): void {
    const history = this.histories.get(strengthener)!;
    history.spent += seconds;
    history.recentGain = MEMORY * history.recentGain + gain;
    history.recentSeconds = MEMORY * history.recentSeconds + seconds;
  }
}
