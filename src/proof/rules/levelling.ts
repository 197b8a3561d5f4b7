import type { Combination, Square } from '../../problem/fact.js';
import type { Centring } from '../arithmetic/centring.js';
import {
  encloseRealPart,
  isZero,
  modulusUp,
  negative,
  plus,
  quotient,
  times,
  type Coefficient,
} from '../arithmetic/coefficient.js';
import { exact, UNIT, ZERO } from '../arithmetic/dyadic.js';
import { monomialRange, termCeiling, type Ranges } from '../arithmetic/enclosure.js';
import { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import { magnitude } from '../arithmetic/interval.js';
import type { Interned } from '../arithmetic/monomial-table.js';
import { spend } from '../budget.js';
import { ROUNDING } from './claims.js';
import { expandSquares } from './expansion.js';
import type { Knowledge } from './rule.js';

// A multiplier is a double, so it cannot cancel 0.1 x, and if x is unbounded no error is small enough. This moves the
// multipliers by rounding errors, to exact fractions. Any moves are sound that change no multiplier's sign.

/** The share of a square of two terms that is given back, so that the remainder can complete the square itself. */
const GIVEN_BACK = exact(-(2 ** -44));

/** The elimination may touch so many terms for each that its facts have, and some more. */
const EFFORT = { fixed: 20_000, perTerm: 20 };

interface Setting {
  readonly centring: Centring;
  readonly ranges: Ranges;
  readonly knowledge: Knowledge;
}

/** A way to move the weights, each by its share, and what that adds to the terms that have no bound. */
interface Move {
  readonly shares: Map<number, Coefficient>;
  readonly effect: RealPolynomial;
}

/** The shortfall of nearly the same combination, with fewer unbounded terms; undefined if none is found. */
export function levelledShortfall(
  shortfall: RealPolynomial,
  { weights, squares }: Combination,
  setting: Setting,
): RealPolynomial | undefined {
  const { centring, ranges, knowledge } = setting;
  const isOpen = (monomial: Interned): boolean => magnitude(monomialRange(monomial, ranges)) === Infinity;
  const isCompleted = ({ facts, disc, matrix, basis }: Square): boolean =>
    facts.length === 0 &&
    !disc &&
    !matrix &&
    basis.length <= 2 &&
    basis.some((monomial) => isOpen(centring.read(monomial)));
  const levelled = new RealPolynomial()
    .addAll(shortfall)
    .addAll(expandSquares(squares.filter(isCompleted), centring, knowledge), GIVEN_BACK);

  const facts = weights.facts.map((id) => centring.rewrite(knowledge.fact(id).polynomial, RealPolynomial));
  const openPart = ({ terms }: RealPolynomial): RealPolynomial => {
    const part = new RealPolynomial();
    terms.forEach((c, monomial) => isOpen(monomial) && part.add(monomial, c));
    return part;
  };
  const sizes = weights.values.map(Math.abs);
  const moves = facts.map((fact, k): Move => ({ shares: new Map([[k, UNIT]]), effect: openPart(fact) }));
  const usable = moves.filter(({ effect }, k) => sizes[k] > 0 && effect.terms.size > 0);
  for (const [k, share] of eliminate(openPart(levelled), usable, sizes, ranges)) {
    if (!(modulusUp(share) <= ROUNDING * sizes[k])) return undefined;
    levelled.addAll(facts[k], share);
  }
  return levelled;
}

/** Gaussian elimination of one unbounded term after another. Whatever it returns, the caller's sum is true. */
function eliminate(open: RealPolynomial, moves: Move[], sizes: number[], ranges: Ranges): Move['shares'] {
  const total: Move = { shares: new Map(), effect: open };
  const movesWith = new Map<Interned, Set<Move>>();
  const enter = (move: Move, { terms }: RealPolynomial): void =>
    terms.forEach((_, monomial) => movesWith.set(monomial, (movesWith.get(monomial) ?? new Set<Move>()).add(move)));
  for (const move of moves) enter(move, move.effect);
  let effort = moves.reduce((sum, { effect }) => sum + EFFORT.perTerm * effect.terms.size, EFFORT.fixed);
  const spent = new Set<Move>();

  const waiting = new Set(open.terms.keys());
  for (const monomial of waiting) {
    waiting.delete(monomial);
    const at = ({ effect }: Move): Coefficient => effect.terms.get(monomial) ?? ZERO;
    if (!monomial.isReal || at(total).radius !== undefined || !lacksCeiling(open, monomial, ranges)) continue;
    spend(movesWith.get(monomial)?.size ?? 0);
    const able = [...(movesWith.get(monomial) ?? [])].filter(
      (move) => !spent.has(move) && !isZero(at(move)) && at(move).radius === undefined,
    );
    // The pivot is the move that changes its weights least, beside their size.
    const strains = able.map((move) => strainOf(move, sizes) / modulusUp(at(move)));
    const best = strains.reduce((best, strain, k) => (strain < strains[best] ? k : best), 0);
    if (!(strains[best] * modulusUp(at(total)) <= ROUNDING)) continue;
    const pivot = able[best];
    spent.add(pivot);
    for (const move of [total, ...able.filter((other) => other !== pivot)]) {
      effort -= pivot.effect.terms.size + pivot.shares.size;
      if (effort < 0) return new Map();
      addMove(move, pivot, negative(quotient(at(move), at(pivot))));
      if (move !== total) enter(move, pivot.effect);
    }
    for (const touched of pivot.effect.terms.keys()) waiting.add(touched);
  }
  return total.shares;
}

function strainOf({ shares }: Move, sizes: number[]): number {
  return [...shares].reduce((most, [k, share]) => Math.max(most, modulusUp(share) / sizes[k]), 0);
}

function addMove(move: Move, other: Move, factor: Coefficient): void {
  move.effect.addAll(other.effect, factor);
  other.shares.forEach((share, k) => move.shares.set(k, plus(move.shares.get(k) ?? ZERO, times(share, factor))));
}

/** A linear term is bounded by a square of its variable that has the right sign. */
function lacksCeiling({ terms }: RealPolynomial, monomial: Interned, ranges: Ranges): boolean {
  const square = monomial.symbols.length === 1 ? terms.get(monomial.times(monomial.symbols)) : undefined;
  if (square !== undefined && encloseRealPart(square).upper < 0) return false;
  return termCeiling(monomial, terms.get(monomial) ?? ZERO, ranges) === Infinity;
}
