export type VariableKind = 'complex' | 'real' | 'binary' | 'integer';

/** The kind of each variable, by its number. */
export type Kinds = readonly VariableKind[];

/**
 * A product of symbols in ascending order, a power being a repeated symbol. Symbol 2v is variable v and 2v + 1 is its
 * conjugate, which only a complex variable has. A binary is never repeated, since b^2 = b.
 */
export type Monomial = readonly number[];

export type MonomialKey = number | string;

export const ONE: Monomial = [];

export const symbolOf = (variable: number): number => 2 * variable;
export const conjugateSymbolOf = (variable: number): number => 2 * variable + 1;
export const variableOf = (symbol: number): number => symbol >> 1;
export const isConjugated = (symbol: number): boolean => (symbol & 1) === 1;

const KEY_BASE = 2 ** 26;
/** Two symbols below this make a key that the engine keeps as a small integer, with no allocation. */
const SMALL_KEY_BASE = 2 ** 15;

/** Equal for equal monomials alone. Numbers hash faster than strings, and most monomials are short. */
export function monomialKey(monomial: Monomial): MonomialKey {
  if (monomial.length > 2) return monomial.join();
  if (monomial.length < 2) return monomial.length === 1 ? monomial[0] : -1;
  const first = monomial[0];
  const second = monomial[1];
  return (first | second) < SMALL_KEY_BASE ? -2 - first * SMALL_KEY_BASE - second : (first + 1) * KEY_BASE + second;
}

/** By degree, then by symbols. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  if (a.length !== b.length) return a.length - b.length;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return 0;
}

export function multiplyMonomials(a: Monomial, b: Monomial, kinds: Kinds): Monomial {
  if (a.length === 0) return b;
  if (b.length === 0) return a;
  if (a.length === 1 && b.length === 1 && a[0] !== b[0]) return a[0] < b[0] ? [a[0], b[0]] : [b[0], a[0]];
  const product: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const symbol = j === b.length || (i < a.length && a[i] <= b[j]) ? a[i++] : b[j++];
    const isRepeat = product.length > 0 && product[product.length - 1] === symbol;
    if (!isRepeat || kinds[variableOf(symbol)] !== 'binary') product.push(symbol);
  }
  return product;
}

export function conjugateMonomial(monomial: Monomial, kinds: Kinds): Monomial {
  if (monomial.length === 0) return monomial;
  const mirror = monomial.slice();
  for (let k = 0; k < mirror.length; k++) if (kinds[variableOf(mirror[k])] === 'complex') mirror[k] ^= 1;
  return sortSymbols(mirror);
}

/** Sorts in place by insertion, which beats the built-in sort on a few, nearly sorted symbols. */
export function sortSymbols(symbols: number[]): Monomial {
  for (let i = 1; i < symbols.length; i++) {
    const symbol = symbols[i];
    let j = i;
    for (; j > 0 && symbols[j - 1] > symbol; j--) symbols[j] = symbols[j - 1];
    symbols[j] = symbol;
  }
  return symbols;
}
