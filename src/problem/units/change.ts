// Trusted: the checker sees the model that this file writes. Every operation is exact, or carries an enclosure.
import { symbolOf, variableOf, type Monomial } from '../../algebra/monomial.js';
import type { Point, Term, Terms } from '../../algebra/terms.js';
import {
  difference,
  fromDouble,
  isDouble,
  isZero,
  partOf,
  product,
  rationed,
  reciprocal,
  sum,
  type Written,
} from '../../algebra/written.js';
import { mapEntries } from '../matrix.js';
import type { Model, Row, Units } from '../model.js';

/** Moving the origin may add this many terms for each that the model has, and some more. */
const GROWTH = { factor: 16, spare: 20_000 };

/** Exact arithmetic that each term earns, beyond the fixed allowance. After that, numbers are enclosed. */
const OPERATIONS_PER_TERM = 100;

/** The units in which a model is stated. */
export const statedUnits = ({ kinds, rows }: Model): Units => ({
  objective: 1,
  rows: new Float64Array(rows.length).fill(1),
  variables: new Float64Array(kinds.length).fill(1),
  origins: new Float64Array(kinds.length),
});

/** The same problem in other units. Undefined if they are not allowed, add too many terms or make a number overflow. */
export function changeUnits(stated: Model, units: Units): Model | undefined {
  if (!areAllowed(stated, units) || !isAffordable(stated, units)) return undefined;
  // The units of a certificate may come from anyone, and their powers make long fractions.
  const { objective, rows } = rationed(
    () => ({
      objective: substitute(stated.objective, units, units.objective),
      rows: stated.rows.map((row, index) => changeRow(row, units, units.rows[index])),
    }),
    OPERATIONS_PER_TERM * stated.rows.reduce((count, { body }) => count + 1 + body.length, stated.objective.length),
  );
  const isSound = ({ body, matrix, lower, upper }: Row, index: number): boolean =>
    areFinite(body) &&
    (matrix === undefined || areFinite(matrix.flat(2))) &&
    Number.isFinite(lower) === Number.isFinite(stated.rows[index].lower) &&
    Number.isFinite(upper) === Number.isFinite(stated.rows[index].upper);
  if (!areFinite(objective) || !rows.every(isSound)) return undefined;
  return { ...stated, objective, rows, start: pointIn(units, stated.start), units };
}

export const pointIn = ({ variables, origins }: Units, stated: Point): Point =>
  stated.map((value, at) => (value - (at & 1 ? 0 : origins[at >> 1])) / variables[at >> 1]);

/** p(origin + unit * x) / divisor, as a polynomial in x. */
export function substitute(terms: Terms, { variables, origins }: Units, divisor: number): Terms {
  const changes = (symbol: number): boolean => variables[variableOf(symbol)] !== 1 || origins[variableOf(symbol)] !== 0;
  if (divisor === 1 && !terms.some(({ monomial }) => monomial.some(changes))) return terms;
  const factor = reciprocal(fromDouble(divisor));
  const expand = (term: Term): Terms =>
    term.monomial.reduce<Terms>(
      (partial, symbol) => {
        const [unit, origin] = [variables, origins].map((values) => fromDouble(values[variableOf(symbol)]));
        const raised = partial.map((part) => termOf([...part.monomial, symbol], product(part, unit)));
        if (isZero(origin)) return raised;
        return merge([...raised, ...partial.map((part) => termOf(part.monomial, product(part, origin)))]);
      },
      [termOf([], product(term, factor))],
    );
  return merge(terms.flatMap(expand));
}

function changeRow(row: Row, units: Units, unit: number): Row {
  const body = substitute(row.body, units, unit);
  if (row.matrix) return { ...row, body, matrix: mapEntries(row.matrix, (entry) => substitute(entry, units, unit)) };
  if (body === row.body) return row;
  // A constant goes to the bounds, where the checker looks for a variable's range.
  const constant = row.part === 'abs' ? undefined : body.find(({ monomial }) => monomial.length === 0);
  const offset = constant && row.part !== 'abs' ? partOf(constant, row.part) : fromDouble(0);
  const change = (value: number, written = fromDouble(value)): Written =>
    Number.isFinite(value) ? difference(product(written, reciprocal(fromDouble(unit))), offset) : fromDouble(value);
  const lower = change(row.lower, row.writtenLower);
  const isShared = row.lower === row.upper && row.writtenLower === row.writtenUpper;
  const upper = isShared ? lower : change(row.upper, row.writtenUpper);
  return {
    ...row,
    body: body.filter((term) => term !== constant),
    lower: lower.re,
    upper: upper.re,
    writtenLower: isDouble(lower) ? undefined : lower,
    writtenUpper: isDouble(upper) ? undefined : upper,
  };
}

/** Each variable must keep its domain, and each inequality its direction. */
function areAllowed({ kinds }: Model, { objective, rows, variables, origins }: Units): boolean {
  const isPositive = (unit: number): boolean => unit > 0 && unit < Infinity;
  const keepsDomain = (origin: number, variable: number): boolean =>
    ({
      real: Number.isFinite(origin),
      complex: origin === 0,
      integer: variables[variable] === 1 && Number.isInteger(origin),
      binary: variables[variable] === 1 && origin === 0,
    })[kinds[variable]];
  return isPositive(objective) && rows.every(isPositive) && variables.every(isPositive) && origins.every(keepsDomain);
}

function isAffordable({ objective, rows }: Model, { origins }: Units): boolean {
  let room = GROWTH.spare;
  for (const { monomial } of [objective, ...rows.map(({ body, matrix }) => matrix?.flat(2) ?? body)].flat()) {
    const powerOf = (variable: number): number => monomial.filter((symbol) => symbol === symbolOf(variable)).length;
    const moved = new Set(monomial.map(variableOf).filter((variable) => origins[variable] !== 0));
    room += GROWTH.factor - [...moved].reduce((count, variable) => count * (1 + powerOf(variable)), 1);
  }
  return room >= 0;
}

const areFinite = (terms: Terms): boolean => terms.every(({ re, im }) => Number.isFinite(re) && Number.isFinite(im));

const termOf = (monomial: Monomial, { re, im, exact, radius }: Written): Term => ({ monomial, re, im, exact, radius });

function merge(terms: Terms): Terms {
  const merged = new Map<string, Term>();
  for (const term of terms) {
    const key = term.monomial.join();
    const known = merged.get(key);
    merged.set(key, known ? termOf(term.monomial, sum(known, term)) : term);
  }
  return [...merged.values()].filter((term) => !isZero(term));
}
