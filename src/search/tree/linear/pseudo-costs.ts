import type { Candidate } from './branching.js';

/** A pseudo-cost is trusted after so many observations of each case. */
const RELIABLE = 2;

class Average {
  gain = 0;
  error = 0;
  count = 0;

  observe(gain: number, error: number): void {
    this.gain += gain;
    this.error += error;
    this.count++;
  }
}

/** What splitting has gained so far for each unit of error (Benichou et al. 1971; Achterberg, Koch and Martin 2005). */
export class PseudoCosts {
  private readonly averages = new Map<number, [Average, Average]>();
  /** Over the splits of whole columns, and over the others. */
  private readonly overall = [new Average(), new Average()];

  observe({ key, errors }: Candidate, side: 0 | 1, gain: number): void {
    if (!Number.isFinite(gain)) return;
    if (!this.averages.has(key)) this.averages.set(key, [new Average(), new Average()]);
    for (const average of [this.averages.get(key)![side], this.overall[Number(key < 0)]])
      average.observe(Math.max(0, gain), errors[side]);
  }

  isReliable({ key }: Candidate): boolean {
    return this.averages.get(key)?.every(({ count }) => count >= RELIABLE) ?? false;
  }

  predict({ key, errors }: Candidate, side: 0 | 1): number {
    const [own, overall] = [this.averages.get(key)?.[side], this.overall[Number(key < 0)]];
    const usual = overall.gain > 0 ? overall.gain / overall.error : 1;
    // A little of the usual rate keeps a split that has gained nothing so far in the running.
    return errors[side] * (own?.count ? own.gain / own.error + 0.05 * usual : usual);
  }
}
