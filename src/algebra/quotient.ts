/** A quotient of polynomials is a variable that remembers what it stands for. */
import { Complex } from 'complex.js';
import { compareMonomials, symbolOf, variableOf, type VariableKind } from './monomial.js';
import { printTerms } from './print.js';
import { evaluateTerms, variablesOf, type ComplexValue, type Terms } from './terms.js';
import { newVariable, variableNames } from './variables.js';

export interface Quotient {
  readonly variable: number;
  readonly numerator: Terms;
  readonly denominator: Terms;
}

/**
 * The quotients that went into a polynomial, as a tree of their variables. The polynomial has a value only where they
 * all have, even if they have cancelled.
 */
export type Domain = number | readonly [Domain, Domain] | undefined;

export const bothDomains = (a: Domain, b: Domain): Domain =>
  a === undefined || a === b ? b : b === undefined ? a : [a, b];

/** A longer name is cut, or those of nested quotients would double at each level. */
const LONGEST_NAME = 60;

const byVariable = new Map<number, Quotient>();
const byContent = new Map<string, Quotient>();

export const hasQuotientsBeenMade = (): boolean => byVariable.size > 0;

/** Equal quotients share a variable. Numbers with a radius are never known to be equal. */
export function internQuotient(numerator: Terms, denominator: Terms, kind: VariableKind): Quotient {
  const isExact = [numerator, denominator].every((terms) => terms.every(({ radius }) => radius === undefined));
  const content = `${kind} ${contentOf(numerator)} / ${contentOf(denominator)}`;
  const known = isExact ? byContent.get(content) : undefined;
  if (known !== undefined) return known;
  const made = { variable: newVariable(nameOf(numerator, denominator), kind), numerator, denominator };
  byVariable.set(made.variable, made);
  if (isExact) byContent.set(content, made);
  return made;
}

function contentOf(terms: Terms): string {
  return terms
    .toSorted((a, b) => compareMonomials(a.monomial, b.monomial))
    .map(({ monomial, re, im, exact }) => `${monomial}:${exact ? [exact.re, exact.im, exact.denominator] : [re, im]}`)
    .join(' ');
}

export const printQuotient = (numerator: string, denominator: string): string =>
  `(${[numerator, denominator].map((text) => (/^[\w[\],.]+$/.test(text) ? text : `(${text})`)).join('/')})`;

/** Certificates cite it, so it must not depend on the order of the terms or on the numbers of the variables. */
function nameOf(numerator: Terms, denominator: Terms): string {
  const [top, bottom] = [numerator, denominator].map((terms) => {
    const spelt = terms.map((term) => ({
      term,
      text: printTerms([{ ...term, re: 1, im: 0, exact: undefined }], variableNames),
    }));
    spelt.sort((a, b) => (a.text < b.text ? -1 : 1));
    return printTerms(
      spelt.map(({ term }) => term),
      variableNames,
    );
  });
  const text = printQuotient(top, bottom);
  if (text.length <= LONGEST_NAME) return text;
  // The hash of Fowler, Noll and Vo.
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193) >>> 0;
  return `${text.slice(0, LONGEST_NAME - 12)}...${hash.toString(16)})`;
}

/** The quotients on which some polynomials depend, each after those inside it. */
export function quotientsIn(polynomials: Iterable<{ readonly terms: Terms; readonly domain?: Domain }>): Quotient[] {
  const found: Quotient[] = [];
  const seen = new Set<Domain>();
  const pending: (Domain | Quotient)[] = [];
  const visitTerms = (terms: Terms): void => {
    for (const { monomial } of terms.toReversed()) {
      const inner = monomial.map(variableOf).filter((variable) => byVariable.has(variable));
      pending.push(...inner.sort((a, b) => (variableNames[a] < variableNames[b] ? 1 : -1)));
    }
  };
  for (const { terms, domain } of polynomials) {
    visitTerms(terms);
    pending.push(domain);
    while (pending.length > 0) {
      const next = pending.pop();
      if (typeof next === 'object' && 'variable' in next) found.push(next);
      else if (next !== undefined && !seen.has(next)) {
        seen.add(next);
        if (typeof next !== 'number') pending.push(next[1], next[0]);
        else {
          const quotient = byVariable.get(next)!;
          pending.push(quotient);
          [quotient.denominator, quotient.numerator].forEach(visitTerms);
        }
      }
    }
  }
  return found;
}

/** The variables of some terms that stand for no quotient. */
export const plainVariablesOf = (terms: Terms): number[] =>
  variablesOf(terms).filter((variable) => !byVariable.has(variable));

const ratio = (top: ComplexValue, bottom: ComplexValue): ComplexValue =>
  bottom.im === 0 ? { re: top.re / bottom.re, im: top.im / bottom.re } : new Complex(top).div(bottom);

/** Gives a quotient its value at a point. Where the denominator is 0 it gets 0, and the answer is false. */
export function fillQuotient({ variable, numerator, denominator }: Quotient, point: number[] | Float64Array): boolean {
  const [top, bottom] = [evaluateTerms(numerator, point), evaluateTerms(denominator, point)];
  const isDefined = bottom.re !== 0 || bottom.im !== 0;
  const { re, im } = isDefined ? ratio(top, bottom) : { re: 0, im: 0 };
  point[symbolOf(variable)] = re;
  point[symbolOf(variable) + 1] = im;
  return isDefined;
}
