import {
  compareMonomials,
  conjugateMonomial,
  sortSymbols,
  symbolOf,
  variableOf,
  type Kinds,
  type Monomial,
} from '../algebra/monomial.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { admitsZero, isAtMostZero, sidesOf, type Sides } from '../algebra/relation.js';
import { someSymbol, type Terms } from '../algebra/terms.js';
import { variableKinds, variableNames } from '../algebra/variables.js';
import { overflows, termOf, writtenPart } from '../algebra/written-terms.js';
import { fromDouble } from '../algebra/written.js';
import { InputError } from '../runtime/errors.js';
import { mapEntries } from './matrix.js';
import type { Model, Row } from './model.js';
import { defineQuotients, polynomialsOf } from './quotients/constraints.js';
import { rowBounds } from './row-bounds.js';
import type { Constraint, Problem } from './problem.js';

const PARTS = ['re', 'im'] as const;

/** Numbers a problem's variables and splits its constraints into real rows. Numbers stay as written. */
export function compile(problem: Problem): Model {
  const stated = problem.constraints;
  const quotients = defineQuotients(problem.objective, stated);
  const constraints = stated.concat(quotients.flatMap((quotient) => quotient.constraints));
  const numbering = numberVariables(problem, constraints);
  const names = Array.from(numbering.keys(), (variable) => variableNames[variable]);
  for (const { variable, name } of quotients) names[numbering.get(variable)!] = name;
  const kinds = Array.from(numbering.keys(), (variable) => variableKinds[variable]);
  refuseSharedNames(names, kinds);

  // So it is for the first problem of a process, which then shares its terms with the model.
  const keepsNumbers = [...numbering.keys()].every((variable, number) => variable === number);
  const renumber = (monomial: Monomial): Monomial =>
    sortSymbols(monomial.map((symbol) => symbolOf(numbering.get(variableOf(symbol))!) + (symbol & 1)));
  const convert = (terms: Terms, owner: string): Terms => {
    if (overflows(terms)) throw new InputError(`${owner} has a coefficient that overflows`);
    return keepsNumbers ? terms : terms.map((term) => termOf(renumber(term.monomial), term));
  };

  const sense = problem.sense === 'minimize' ? 1 : -1;
  const start = new Float64Array(2 * names.length).fill(NaN);
  for (const [variable, { re, im }] of problem.starts) {
    if (numbering.has(variable)) start.set([re, im], symbolOf(numbering.get(variable)!));
  }
  return {
    names,
    kinds,
    sense,
    start,
    ...(quotients.length > 0 && {
      quotients: quotients.map(({ variable, name, numerator, denominator, constraints }) => ({
        variable: numbering.get(variable)!,
        numerator: convert(numerator, name),
        denominator: convert(denominator, name),
        rows: constraints.map((constraint) => constraint.name),
      })),
    }),
    phaseLimits: problem.phaseLimits.map((limit) => ({
      ...limit,
      from: numbering.get(limit.from)!,
      to: numbering.get(limit.to)!,
    })),
    objective: convert((sense < 0 ? problem.objective.neg() : problem.objective).terms, 'the objective'),
    rows: constraints.flatMap((constraint) =>
      rowsOf(constraint, ({ terms }) => convert(terms, constraint.name), kinds),
    ),
  };
}

/** Declared variables first, then by first use; those that first occur in one monomial, by name. */
function numberVariables(problem: Problem, constraints: readonly Constraint[]): Map<number, number> {
  const numbering = new Map<number, number>();
  const isNew = (variable: number): boolean => !numbering.has(variable);
  const admit = (variable: number): void => void (isNew(variable) && numbering.set(variable, numbering.size));
  const byName = (a: number, b: number): number => (variableNames[a] < variableNames[b] ? -1 : 1);
  problem.declared.forEach(admit);
  const isOfNew = (symbol: number): boolean => isNew(variableOf(symbol));
  for (const { terms } of [problem.objective, ...constraints.flatMap(polynomialsOf)]) {
    if (!someSymbol(terms, isOfNew)) continue;
    for (const { monomial } of terms) {
      if (monomial.some(isOfNew)) monomial.map(variableOf).sort(byName).forEach(admit);
    }
  }
  return numbering;
}

function refuseSharedNames(names: readonly string[], kinds: Kinds): void {
  const kindByName = new Map<string, string>();
  names.forEach((name, variable) => {
    const other = kindByName.get(name);
    if (other !== undefined) throw new InputError(`the variable ${name} is both ${other} and ${kinds[variable]}`);
    kindByName.set(name, kinds[variable]);
  });
}

function rowsOf(constraint: Constraint, convert: (polynomial: Polynomial) => Terms, kinds: Kinds): Row[] {
  const body = convert(constraint.body);
  const { name, group, localOnly = false } = constraint;
  const row = (part: Row['part'], sides: Sides): Row => {
    const { lower, upper, writtenLower, writtenUpper } = rowBounds(sides);
    return { name, part, body, lower, upper, writtenLower, writtenUpper, localOnly, group };
  };
  if (constraint.kind === 'psd') {
    return [
      {
        ...row('re', { lower: fromDouble(0), upper: fromDouble(Infinity) }),
        matrix: mapEntries(constraint.entries, convert),
      },
    ];
  }
  if (constraint.kind === 'modulus') {
    const { lower, upper } = sidesOf(constraint, 're');
    if (!isAtMostZero(lower)) return [row('abs', { lower, upper })];
    return upper.re === Infinity ? [] : [row('abs', { lower: fromDouble(0), upper })];
  }
  const rows: Row[] = [];
  for (const part of PARTS) {
    const sides = sidesOf(constraint, part);
    if (!isVacuous(part, body, sides, kinds)) rows.push(row(part, sides));
  }
  return rows;
}

/** Whether every point meets a row. In doubt it stays. */
function isVacuous(part: 're' | 'im', body: Terms, sides: Sides, kinds: Kinds): boolean {
  if (sides.lower.re === -Infinity && sides.upper.re === Infinity) return true;
  return !endsInLoneTerm(part, body, kinds) && admitsZero(sides) && writtenPart(body, part, kinds).length === 0;
}

/** A quick sign that a part is not 0: no term cancels the last one's share of it. */
function endsInLoneTerm(part: 're' | 'im', body: Terms, kinds: Kinds): boolean {
  const last = body.at(-1);
  if (last === undefined) return false;
  const mirror = conjugateMonomial(last.monomial, kinds);
  const partner = body.find(({ monomial }) => compareMonomials(monomial, mirror) === 0);
  return partner === undefined || (partner === last && last[part] !== 0);
}
