import { conjugateSymbolOf, ONE, symbolOf, variableOf, type Kinds, type Monomial } from '../../algebra/monomial.js';
import type { Hierarchy } from '../facts.js';

/** The symbols that a basis is made of. Admitting conjugates turns the complex hierarchy into the real one. */
export function basisSymbols(variables: readonly number[], kinds: Kinds, hierarchy: Hierarchy): number[] {
  if (hierarchy === 'complex') return variables.map(symbolOf);
  return variables.flatMap((v) => (kinds[v] === 'complex' ? [symbolOf(v), conjugateSymbolOf(v)] : [symbolOf(v)]));
}

/** All monomials of at most this degree in the ascending symbols, lowest degree first. */
export function monomialsUpTo(degree: number, symbols: readonly number[], kinds: Kinds): Monomial[] {
  const monomials = [ONE];
  for (let next = 0; next < monomials.length && monomials[next].length < degree; next++) {
    const stem = monomials[next];
    const last = stem.at(-1) ?? -1;
    for (const symbol of symbols) {
      if (symbol > last || (symbol === last && kinds[variableOf(symbol)] !== 'binary'))
        monomials.push([...stem, symbol]);
    }
  }
  return monomials;
}

/** How many monomials `monomialsUpTo` would list. */
export function countMonomials(degree: number, symbols: readonly number[], kinds: Kinds): number {
  const ofDegree = new Float64Array(degree + 1);
  ofDegree[0] = 1;
  for (const symbol of symbols) {
    if (kinds[variableOf(symbol)] === 'binary') for (let d = degree; d > 0; d--) ofDegree[d] += ofDegree[d - 1];
    else for (let d = 1; d <= degree; d++) ofDegree[d] += ofDegree[d - 1];
  }
  return ofDegree.reduce((sum, count) => sum + count);
}

/** 1, the real variables and every z_i conj(z_j). */
export function conjugateBasis(variables: readonly number[], kinds: Kinds): Monomial[] {
  const complex = variables.filter((variable) => kinds[variable] === 'complex');
  const real = variables.filter((variable) => kinds[variable] !== 'complex').map((variable) => [symbolOf(variable)]);
  return [ONE, ...real, ...complex.flatMap((i) => complex.map((j) => pairMonomial(i, j)))];
}

/** z_i conj(z_j). */
export function pairMonomial(i: number, j: number): Monomial {
  return i <= j ? [symbolOf(i), conjugateSymbolOf(j)] : [conjugateSymbolOf(j), symbolOf(i)];
}
