import { largestCoefficient, variablesOf, type ComplexValue, type Terms } from '../../algebra/terms.js';
import type { Fact } from '../../relaxation/facts.js';
import type { Ledger } from '../../prover/ledger.js';
import type { Cut } from './cut.js';

/** A disc is left out while its slack exceeds this share of its radius. */
const DISC_SHARE = 0.2;

/** An inequality is left out while its slack exceeds this share of its largest coefficient. */
const SLACK_SHARE = 0.05;

/** The mean of a polynomial at some solution of a relaxation, if it has the moments. */
export type Mean = (terms: Terms) => ComplexValue | undefined;

interface Entry {
  /** Negative if the solution violates it. */
  readonly slack: (mean: Mean) => number;
  readonly margin: number;
  readonly prove: (ledger: Ledger) => Fact | undefined;
}

/**
 * Everything that a relaxation could assume. Most inequalities never bind, and each costs time in every solve, so
 * one waits here until a solution comes near it.
 */
export class CutPool {
  constructor(
    private readonly active = new Map<string, Fact>(),
    private readonly waiting = new Map<string, Entry>(),
  ) {}

  copy(): CutPool {
    return new CutPool(new Map(this.active), new Map(this.waiting));
  }

  get facts(): Fact[] {
    return [...this.active.values()];
  }

  get(key: string): Fact | undefined {
    return this.active.get(key);
  }

  put(key: string, fact: Fact): void {
    this.active.set(key, fact);
  }

  /** A constraint of the problem. Equations, matrices and bounds on one variable never wait. */
  offerFact(fact: Fact): void {
    const key = `row ${fact.id}`;
    if (fact.kind === 'zero' || fact.matrix || variablesOf(fact.body).length <= 1) return this.put(key, fact);
    const slack = (mean: Mean): number => {
      const value = mean(fact.body);
      if (value === undefined) return -Infinity;
      return fact.kind === 'disc' ? fact.radius - Math.hypot(value.re, value.im) : value.re;
    };
    const margin = fact.kind === 'disc' ? DISC_SHARE * fact.radius : SLACK_SHARE * largestCoefficient(fact.body);
    this.waiting.set(key, { slack, margin, prove: () => fact });
  }

  /** A cut that replaces an active one is proved at once. */
  offerCut({ key, body, margin, prove }: Cut, ledger: Ledger): void {
    const entry = { slack: (mean: Mean) => mean(body)?.re ?? Infinity, margin, prove };
    if (this.active.has(key) || margin === Infinity) this.activate(key, entry, ledger);
    else this.waiting.set(key, entry);
  }

  /** Activates what the solution comes near, or only what it violates. Returns how many it violates. */
  admit(mean: Mean, ledger: Ledger, onlyViolated: boolean): number {
    let violated = 0;
    for (const [key, entry] of this.waiting) {
      const slack = entry.slack(mean);
      if (slack < 0) violated++;
      if (slack < (onlyViolated ? 0 : entry.margin)) this.activate(key, entry, ledger);
    }
    return violated;
  }

  private activate(key: string, entry: Entry, ledger: Ledger): void {
    this.waiting.delete(key);
    const fact = entry.prove(ledger);
    if (fact !== undefined) this.put(key, fact);
  }
}
