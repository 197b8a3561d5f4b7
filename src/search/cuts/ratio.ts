import { symbolOf } from '../../algebra/monomial.js';
import { monomialTerms, squaredModulusTerms } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import { sizeOf, type ProvedRange, type ProvedRanges } from '../ranges.js';
import type { Pair } from '../pairs.js';
import { identityCut, linearSum, productOf, timesSquare, type Cut, type Separator } from './cut.js';

export const ratioSeparator: Separator = {
  *propose({ structure, ranges, model }, changes) {
    for (const pair of structure.pairs.values())
      if (changes.touch(pair.along, pair.across) || changes.touchVariable(pair.j))
        yield* ratioCuts(pair, ranges, model);
  },
};

/**
 * Cuts from a box around a pair's deviation p. With q = z_i e^(-i arg c) - |c| z_j and w = |z_j|^2 we have
 * |p|^2 = w |q|^2, and the secants of Re p and Im p bound |p|^2 by a linear function R. So with a <= w <= b:
 *
 *     R - a |q|^2               = (R - |p|^2) + (w - a) |q|^2    >= 0
 *     R + M (b - w) - b |q|^2   = (R - |p|^2) + (b - w)(M - |q|^2) >= 0,  where M = max(R) / a bounds |q|^2.
 */
function ratioCuts(pair: Pair, ranges: ProvedRanges, model: Model): Cut[] {
  const size = sizeOf(model, pair.j);
  const [along, across, w] = [pair.along, pair.across, size].map((quantity) => ranges.range(quantity));
  if (!along || !across || !w || w.lower.value <= 0) return [];
  const [a, b] = [w.lower.value, w.upper.value];
  const q = [
    ...monomialTerms([symbolOf(pair.i)], Math.cos(pair.angle), -Math.sin(pair.angle)),
    ...monomialTerms([symbolOf(pair.j)], -pair.ratio),
  ];
  const square = squaredModulusTerms(q, model.kinds);
  const secant = linearSum(
    -ends(along) - ends(across),
    [slope(along), pair.along.terms],
    [slope(across), pair.across.terms],
  );
  const secantSlack = [along, across].map(({ lower, upper }) => productOf([lower.fact.id, upper.fact.id]));

  const atLower = identityCut(`ratio ${pair.key} lower`, linearSum(0, [1, secant], [-a, square]), Infinity, () => ({
    squares: [...secantSlack, timesSquare([w.lower.fact.id], q)],
  }));

  const largest = (farthest(along) ** 2 + farthest(across) ** 2) / a;
  const body = linearSum(largest * b, [1, secant], [-largest, size.terms], [-b, square]);
  const atUpper = identityCut(`ratio ${pair.key} upper`, body, Infinity, () => {
    // a (M - |q|^2) = (max(R) - R) + (R - |p|^2) + (w - a) |q|^2, and each part is multiplied by (b - w) / a.
    const room = w.upper.fact.id;
    const toLargest = [along, across].map((interval) =>
      productOf([room, (slope(interval) > 0 ? interval.upper : interval.lower).fact.id], Math.abs(slope(interval)) / a),
    );
    const scaledSlack = [along, across].map(({ lower, upper }) =>
      productOf([room, lower.fact.id, upper.fact.id], 1 / a),
    );
    return {
      squares: [
        ...secantSlack,
        ...toLargest,
        ...scaledSlack,
        timesSquare([room, w.lower.fact.id], linearSum(0, [a ** -0.5, q])),
      ],
    };
  });
  return [atLower, atUpper];
}

const slope = ({ lower, upper }: ProvedRange): number => lower.value + upper.value;
const ends = ({ lower, upper }: ProvedRange): number => lower.value * upper.value;
const farthest = ({ lower, upper }: ProvedRange): number => Math.max(Math.abs(lower.value), Math.abs(upper.value));
