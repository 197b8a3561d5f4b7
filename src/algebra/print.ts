import { isConjugated, variableOf, type Monomial } from './monomial.js';
import { briefNumeral, type Numeral } from './numeral.js';
import type { Term, Terms } from './terms.js';
import { negative, partOf, type Written } from './written.js';

/** A polynomial in the syntax of `.pop` files, highest degree first. */
export function printTerms(terms: Terms, names: readonly string[], numeral = briefNumeral): string {
  const ordered = terms.toSorted((a, b) => b.monomial.length - a.monomial.length);
  const pieces = ordered.map((term, position) => {
    const text = printTerm(term, names, numeral);
    if (position === 0) return text;
    return text.startsWith('-') ? `- ${text.slice(1)}` : `+ ${text}`;
  });
  return pieces.join(' ') || '0';
}

function printTerm(term: Term, names: readonly string[], numeral: Numeral): string {
  const coefficient = printNumber(term, numeral);
  if (term.monomial.length === 0) return coefficient;
  const product = printMonomial(term.monomial, names);
  if (coefficient === '1') return product;
  return coefficient === '-1' ? `-${product}` : `${coefficient}*${product}`;
}

export function printNumber(value: Written, numeral: Numeral): string {
  const [re, im] = (['re', 'im'] as const).map((name) => {
    const part = partOf(value, name);
    return (part.exact?.re ?? part.re) < 0 ? `-${numeral(negative(part))}` : numeral(part);
  });
  if (im === '0') return re;
  const imaginary = im.includes('/') ? im.replace('/', 'i/') : `${im}i`;
  if (re === '0') return imaginary;
  return im.startsWith('-') ? `(${re} - ${imaginary.slice(1)})` : `(${re} + ${imaginary})`;
}

function printMonomial(monomial: Monomial, names: readonly string[]): string {
  const nameOf = (symbol: number): string => names[variableOf(symbol)];
  const byName = (a: number, b: number): number => (nameOf(a) === nameOf(b) ? a - b : nameOf(a) < nameOf(b) ? -1 : 1);
  const factors = [...new Set(monomial)].sort(byName).map((symbol) => {
    const power = monomial.lastIndexOf(symbol) - monomial.indexOf(symbol) + 1;
    const base = isConjugated(symbol) ? `conj(${nameOf(symbol)})` : nameOf(symbol);
    return power === 1 ? base : `${base}^${power}`;
  });
  return factors.join('*') || '1';
}
