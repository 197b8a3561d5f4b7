// What becomes of a problem's quotients when some of its constraints are dropped or loosened.
import { symbolOf } from '../../algebra/monomial.js';
import { fillQuotient } from '../../algebra/quotient.js';
import { sidesOf, type Relation } from '../../algebra/relation.js';
import type { Point } from '../../algebra/terms.js';
import { derivedBounds, type Model } from '../model.js';
import type { Problem } from '../problem.js';
import { statedPoint } from '../units/stated.js';
import { defineQuotients } from './constraints.js';
import { liftQuotients } from './lift.js';

/** The share by which a variable may miss its quotient. */
const AGREEMENT = 1e-4;

/** Gives the names of the derived bounds that no longer follow once some constraints are dropped. */
export function unfoundedBounds(problem: Problem): (dropped: ReadonlySet<string>) => Set<string> {
  const quotients = defineQuotients(problem.objective, problem.constraints);
  const assumed = problem.constraints.filter(({ localOnly, kind }) => !localOnly && kind !== 'psd');
  return (dropped) => {
    const kept = assumed.filter(({ name }) => !dropped.has(name));
    const found = new Map(liftQuotients(quotients, kept).map(({ variable, bounds }) => [variable, bounds]));
    return new Set(
      quotients.flatMap(({ variable, constraints: [, bounds] }) =>
        bounds === undefined || implies(found.get(variable), bounds) ? [] : bounds.name,
      ),
    );
  };
}

function implies(bounds: Relation | undefined, others: Relation): boolean {
  if (bounds === undefined) return false;
  const [inner, outer] = [sidesOf(bounds, 're'), sidesOf(others, 're')];
  return inner.lower.re >= outer.lower.re && inner.upper.re <= outer.upper.re;
}

/** The rows keep their numbers, but those that bound quotients say nothing. */
export function withFreeQuotients(model: Model): Model {
  const derived = derivedBounds(model);
  const free = { lower: -Infinity, upper: Infinity, writtenLower: undefined, writtenUpper: undefined };
  const rows = model.rows.map((row) => (derived.has(row.name) ? { ...row, ...free, part: 're' as const } : row));
  return { ...model, rows, quotients: model.quotients?.map((each) => ({ ...each, rows: each.rows.slice(0, 1) })) };
}

/** Beyond the stated constraints, t q = p may hold because p = q = 0. */
export function hasTrueQuotients(model: Model, point: Point): boolean {
  const given = statedPoint(model, point);
  const filled = given.slice();
  return (model.quotients ?? []).every((quotient) => {
    const at = symbolOf(quotient.variable);
    if (!fillQuotient(quotient, filled)) return false;
    const miss = Math.hypot(filled[at] - given[at], filled[at + 1] - given[at + 1]);
    return miss <= AGREEMENT * Math.max(1, Math.hypot(given[at], given[at + 1]));
  });
}
