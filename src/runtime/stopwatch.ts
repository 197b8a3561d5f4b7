import { Budget } from './budget.js';

/** The clock of one call: its budget and the time of each stage. */
export class Stopwatch {
  readonly budget: Budget;
  private readonly began = performance.now();
  private readonly stages: Record<string, number> = {};

  constructor(options: { readonly timeLimit?: number; readonly signal?: AbortSignal }) {
    this.budget = new Budget(options.timeLimit, options.signal);
  }

  get elapsed(): number {
    return (performance.now() - this.began) / 1000;
  }

  get seconds(): { total: number } & Record<string, number> {
    return { total: this.elapsed, ...this.stages };
  }

  async time<Value>(stage: string, work: () => Value | Promise<Value>): Promise<Value> {
    const before = this.elapsed;
    const value = await work();
    this.stages[stage] = (this.stages[stage] ?? 0) + this.elapsed - before;
    return value;
  }
}
