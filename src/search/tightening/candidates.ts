import { covarianceOf, defectOf } from '../defects.js';
import { DIRECTIONS, limitKey, sizeOf, type Direction, type Quantity } from '../ranges.js';
import type { Pair } from '../pairs.js';
import type { Mean } from '../cuts/pool.js';
import type { SearchNode } from '../node.js';

/** One limit to tighten, and how much that is expected to help. */
export interface Candidate {
  readonly quantity: Quantity;
  readonly direction: Direction;
  score: number;
}

/** A pair that only the chordal extension joins weighs this share of the median pair. */
const FILL_SHARE = 0.1;

/** The share of a pair's defect that is laid to the range of each modulus. */
const SIZE_SHARE = 0.05;

/** The share of its distance by which a limit is taken to loosen each round, as the cuts around it change. */
const FIRST_DRIFT = 0.01;
const LEAST_DRIFT = 0.001;

/** What a limit that has never been tried is expected to move by. */
const FIRST_PROMISE = 0.5;

/** How much of its last move a limit is expected to repeat, and how much of the shrinkage that theory predicts. */
const REPEAT_SHARE = 0.3;
const SHRINKAGE_SHARE = 0.5;

interface Trial {
  readonly round: number;
  /** The cut-off less the bound, at that time. */
  readonly room: number;
  readonly drift: number;
}

/** Chooses which limits to tighten, remembering how the last try at each went. */
export class CandidateRanking {
  private readonly trials = new Map<string, Trial>();
  private round = 0;

  constructor(private readonly node: SearchNode) {}

  /** The limits most worth tightening at a solution of a relaxation, best first. */
  choose(mean: Mean, count: number): Candidate[] {
    this.round++;
    const candidates = new Map<string, Candidate>();
    for (const [quantity, blame] of blameQuantities(this.node, mean)) {
      for (const direction of blame > 0 ? DIRECTIONS : []) {
        const key = limitKey(quantity, direction);
        if (!candidates.has(key)) candidates.set(key, { quantity, direction, score: 0 });
        candidates.get(key)!.score += blame * this.promiseOf(key);
      }
    }
    return [...candidates.values()].sort((a, b) => b.score - a.score).slice(0, count);
  }

  /** Notes the share of its distance from the solution by which a limit moved. */
  observe({ quantity, direction }: Candidate, move: number): void {
    const key = limitKey(quantity, direction);
    const last = this.trials.get(key);
    const drift =
      last === undefined ? FIRST_DRIFT : Math.max(LEAST_DRIFT, (REPEAT_SHARE * move) / (this.round - last.round));
    this.trials.set(key, { round: this.round, room: this.room, drift });
  }

  private get room(): number {
    return (this.node.cutoff?.value ?? Infinity) - this.node.relaxationValue;
  }

  /** The share by which a limit should move. Near a minimum, a range shrinks as the root of the room above it. */
  private promiseOf(key: string): number {
    const last = this.trials.get(key);
    if (last === undefined) return FIRST_PROMISE;
    const shrinkage = Math.max(0, 1 - Math.sqrt(this.room / last.room)) || 0;
    return Math.min(1, SHRINKAGE_SHARE * shrinkage + last.drift * (this.round - last.round));
  }
}

/** How much of the relaxation's error each quantity's range leaves room for. */
function blameQuantities(node: SearchNode, mean: Mean): [Quantity, number][] {
  const { model, structure } = node;
  const pairs = [...structure.pairs.values()];
  const weights = pairs.flatMap(({ weight }) => weight || []).sort((a, b) => a - b);
  const fillWeight = FILL_SHARE * (weights[weights.length >> 1] ?? 1);
  const ofPairs = pairs.flatMap((pair) =>
    blamePair(pair, defectOf(pair, mean) * (pair.weight || fillWeight), node, mean),
  );
  const ofProducts = structure.products.flatMap(([i, j]) =>
    [i, j]
      .filter((variable) => model.kinds[variable] !== 'binary')
      .map((variable): [Quantity, number] => [sizeOf(model, variable), covarianceOf(i, j, mean, model.kinds)]),
  );
  return [...ofPairs, ...ofProducts];
}

function blamePair(pair: Pair, error: number, { ranges, model }: SearchNode, mean: Mean): [Quantity, number][] {
  const [along, across] = [pair.along, pair.across].map((quantity) => {
    const [interval, value] = [ranges.range(quantity), mean(quantity.terms)?.re ?? 0];
    return interval ? Math.max(Number.MIN_VALUE, (value - interval.lower.value) * (interval.upper.value - value)) : NaN;
  });
  // Until both have a range there is no cut from them, so both are needed in full.
  const shareOf = (slack: number): number => slack / (along + across) || 1;
  return [
    [pair.along, error * shareOf(along)],
    [pair.across, error * shareOf(across)],
    [sizeOf(model, pair.i), error * SIZE_SHARE],
    [sizeOf(model, pair.j), error * SIZE_SHARE],
  ];
}
