import { constantTerms, monomialTerms } from '../../algebra/terms.js';
import type { FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import { Rejection } from '../../proof/checker.js';
import { pairMonomial } from '../../relaxation/blocks/basis.js';
import { inequality, type Fact } from '../../relaxation/facts.js';
import { NO_COMBINATION, type Ledger } from '../../prover/ledger.js';
import { sizeOf, type Direction, type ProvedRange, type ProvedRanges } from '../ranges.js';
import type { Edge, Pair } from '../pairs.js';
import { linearSum, type Cut, type Separator } from './cut.js';

/** What each coefficient gives up, so that the cut holds in exact arithmetic in spite of rounding. */
const SLACK = 1e-11;

/** Sectors narrower than this, or this close to a half-plane, have edges too near to parallel. */
const LEAST_ANGLE = 1e-5;

/** The cut is taken once its slack is this share of the most that it can have at a point. */
const MARGIN_SHARE = 0.2;

/** A half-plane that is proved when a cut first needs it. */
interface LazyEdge extends Pick<Edge, 'angle'> {
  prove(ledger: Ledger): FactId | undefined;
}

export const sectorSeparator: Separator = {
  *propose({ structure, ranges, model }, changes) {
    for (const pair of structure.pairs.values())
      if (changes.touch(pair.along, pair.across) || changes.touchVariable(pair.i, pair.j))
        yield* sectorCuts(pair, ranges, model);
  },
};

/**
 * With l <= |z| <= u, s = l + u, and the angle of W within delta of phi, for (v, o) = (u, l) and (l, u):
 * s_i s_j Re(W e^(-i phi)) - cos(delta) (v_j s_j w_i + v_i s_i w_j) >= cos(delta) v_i v_j (o_i o_j - v_i v_j).
 */
function sectorCuts(pair: Pair, ranges: ProvedRanges, model: Model): Cut[] {
  const [first, second] = [pair.i, pair.j].map((variable) => ranges.range(sizeOf(model, variable)));
  if (!first || !second) return [];
  const [low, high] = ([1, -1] as const).map((direction) => tightestEdge(pair, direction, ranges, second));
  if (!low || !high || high.angle - low.angle < LEAST_ANGLE || high.angle - low.angle > Math.PI - LEAST_ANGLE)
    return [];

  const [phi, cosine] = [(low.angle + high.angle) / 2, Math.cos((high.angle - low.angle) / 2) - SLACK];
  const [radiiI, radiiJ] = [first, second].map(({ lower, upper }) => [
    Math.sqrt(Math.max(0, lower.value)),
    Math.sqrt(upper.value),
  ]);
  const [sumI, sumJ] = [radiiI[0] + radiiI[1], radiiJ[0] + radiiJ[1]];
  const within = [first.lower, first.upper, second.lower, second.upper].map(({ fact }) => fact.id);
  return [0, 1].map((end) => {
    const [vi, vj, oi, oj] = [radiiI[end], radiiJ[end], radiiI[1 - end], radiiJ[1 - end]];
    const coefficients = {
      c: [Math.cos(phi), -Math.sin(phi)] as const,
      kappa: cosine,
      alpha: (-cosine * vj) / sumI,
      beta: (-cosine * vi) / sumJ,
      gamma: (cosine * vi * vj * (vi * vj - oi * oj)) / (sumI * sumJ) + SLACK * sumI * sumJ,
    };
    const body = linearSum(
      0,
      [1, monomialTerms(pairMonomial(pair.i, pair.j), ...coefficients.c)],
      [coefficients.alpha, sizeOf(model, pair.i).terms],
      [coefficients.beta, sizeOf(model, pair.j).terms],
      [1, constantTerms(coefficients.gamma)],
    );
    const prove = (ledger: Ledger): Fact | undefined => {
      const [a, b] = [low.prove(ledger), high.prove(ledger)];
      if (a === undefined || b === undefined) return undefined;
      try {
        return inequality(
          ledger.accept({
            rule: 'sector',
            id: ledger.newId(),
            variables: [pair.i, pair.j],
            edges: [a, b],
            within,
            ...coefficients,
          }),
          body,
        );
      } catch (error) {
        if (error instanceof Rejection) return undefined;
        throw error;
      }
    };
    return { key: `sector ${pair.key} ${end}`, body, margin: (MARGIN_SHARE * (1 - cosine) * sumI * sumJ) / 4, prove };
  });
}

function tightestEdge(pair: Pair, direction: Direction, ranges: ProvedRanges, size: ProvedRange): LazyEdge | undefined {
  const given = pair.edges
    .filter((edge) => edge.direction === direction)
    .map(({ angle, id }) => ({ angle, prove: () => id }));
  const edges: LazyEdge[] = [...given, ...derivedEdge(pair, direction, ranges, size)];
  return edges.sort((a, b) => direction * (b.angle - a.angle))[0];
}

/** With X + iY = W e^(-i arg c): a limit y on Y and a limit x on X = Re p + |c| w put the angle beyond atan(y / x). */
function derivedEdge(pair: Pair, direction: Direction, ranges: ProvedRanges, size: ProvedRange): LazyEdge[] {
  const across = ranges.get(pair.across, direction);
  const along = ranges.range(pair.along);
  if (!across || !along || along.lower.value + pair.ratio * size.lower.value <= 0) return [];
  const end = direction * across.value < 0 ? 'lower' : 'upper';
  const tangent = across.value / (along[end].value + pair.ratio * size[end].value) - direction * SLACK;
  if (direction * tangent < 0 !== (end === 'lower')) return [];

  const [cos, sin] = [Math.cos(pair.angle), Math.sin(pair.angle)];
  const target = monomialTerms(
    pairMonomial(pair.i, pair.j),
    direction * (-sin - tangent * cos),
    direction * (-cos + tangent * sin),
  );
  const weights = {
    facts: [across.fact.id, along[end].fact.id, size[end].fact.id],
    values: [1, Math.abs(tangent), Math.abs(tangent) * pair.ratio],
  };
  const prove = (ledger: Ledger): FactId | undefined => {
    const step = ledger.identity(target, { ...NO_COMBINATION, weights });
    return step !== undefined && step.bound >= 0 ? step.id : undefined;
  };
  return [{ angle: pair.angle + Math.atan(tangent), prove }];
}
