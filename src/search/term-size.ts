// How large an objective's terms are at a point: a gap around 0 must be tiny beside that.
import { symbolOf, variableOf } from '../algebra/monomial.js';
import { variablesOf, type Point, type Term, type Terms } from '../algebra/terms.js';
import type { Box, Model } from '../problem/model.js';
import { changeUnits, pointIn, statedUnits } from '../problem/units/change.js';

/** A range is far from 0 at this many times its width. The terms that then cancel count with this share. */
const FAR = 4;
const SHARE_OF_CANCELLING = 1e-7;

/** A variable whose terms exceed those of all lesser ones together by this factor carries a penalty. */
const PENALTY = 1e3;

/** Terms that are large only because a range is far from 0 cancel, and count for no more than their rounding. */
export function measureOfTerms(model: Model, box: Box): (point: Point) => number {
  const origins = box.lower.map((lower, variable) => {
    const upper = box.upper[variable];
    const nearest = Math.max(lower, Math.min(upper, 0));
    const mayMove = model.kinds[variable] === 'real' || model.kinds[variable] === 'integer';
    return mayMove && Math.abs(nearest) > FAR * (upper - lower) ? nearest : 0;
  });
  const alone = { ...model, rows: [] };
  const units = { ...statedUnits(alone), origins };
  const moved = origins.some((origin) => origin !== 0) && changeUnits(alone, units);
  const [lower, upper] = [box.lower, box.upper].map((ends) => ends.map((end, variable) => end - origins[variable]));
  return (point) => {
    const size = sizeOfTerms(model.objective, point, box);
    if (!moved) return size;
    const centred = sizeOfTerms(moved.objective, pointIn(units, point), { lower, upper });
    return Math.min(size, centred + SHARE_OF_CANCELLING * size);
  };
}

/** The sum of the terms' sizes at the point. A variable near 0 counts with the least size that is natural to it. */
function sizeOfTerms(objective: Terms, point: Point, { lower, upper }: Box): number {
  const actual = (variable: number): number => Math.hypot(point[symbolOf(variable)], point[symbolOf(variable) + 1]);
  const plain = (variable: number): number => Math.min(1, Math.max(-lower[variable], upper[variable]));
  const penalised = penalisedVariables(objective, (variable) => Math.max(plain(variable), actual(variable)));
  const balances = balancingSizes(objective);
  const sizeOf = (variable: number): number => {
    const natural = penalised.has(variable) ? 0 : Math.min(plain(variable), balances.get(variable) ?? Infinity);
    return Math.max(natural, actual(variable));
  };
  return objective.reduce((sum, term) => (term.monomial.length === 0 ? sum : sum + sizeOfTerm(term, sizeOf)), 0);
}

type Sizes = (variable: number) => number;

const sizeOfTerm = ({ monomial, re, im }: Term, sizeOf: Sizes): number =>
  monomial.reduce((size, symbol) => size * sizeOf(variableOf(symbol)), Math.hypot(re, im));

/** Those whose terms dwarf all the lesser ones. A penalty that is not paid must not excuse a gap in the rest. */
function penalisedVariables(objective: Terms, sizeOf: Sizes): Set<number> {
  const weights = new Map<number, number>();
  for (const term of objective) {
    const size = sizeOfTerm(term, sizeOf);
    for (const variable of variablesOf([term])) weights.set(variable, (weights.get(variable) ?? 0) + size);
  }
  const ranked = [...weights].sort((a, b) => a[1] - b[1]);
  let lesser = 0;
  for (const [place, [, weight]] of ranked.entries()) {
    if (lesser > 0 && weight > PENALTY * lesser) return new Set(ranked.slice(place).map(([variable]) => variable));
    lesser += weight;
  }
  return new Set();
}

/** The least size at which two powers of a variable are equally large: a well can be that narrow, however wide the box. */
function balancingSizes(objective: Terms): Map<number, number> {
  const powers = new Map<number, { degree: number; size: number }[]>();
  const balances = new Map<number, number>();
  for (const { monomial, re, im } of objective) {
    const variable = variableOf(monomial[0]);
    if (monomial.length === 0 || monomial.some((symbol) => variableOf(symbol) !== variable)) continue;
    const [degree, size, others] = [monomial.length, Math.hypot(re, im), powers.get(variable) ?? []];
    for (const other of others.filter((power) => power.degree !== degree)) {
      const balance = (size / other.size) ** (1 / (other.degree - degree));
      balances.set(variable, Math.min(balance, balances.get(variable) ?? Infinity));
    }
    powers.set(variable, [...others, { degree, size }]);
  }
  return balances;
}
