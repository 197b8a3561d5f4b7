import { symbolOf, variableOf } from '../algebra/monomial.js';
import { variablesOf, type Terms } from '../algebra/terms.js';
import { mapEntries } from './matrix.js';
import type { Model, Row } from './model.js';

/**
 * Some rows of a model, with only the variables that they hold, in the same order and units and under the same names.
 * It has no groups. The objective is 0, unless one is given.
 */
export function submodel(model: Model, rows: readonly number[], objective: Terms = []): Model {
  const bodies = [objective, ...rows.map((row) => model.rows[row].body)];
  const variables = [...new Set(bodies.flatMap(variablesOf))].sort((a, b) => a - b);
  const numbers = new Map(variables.map((variable, number) => [variable, number]));
  const renumber = (terms: Terms): Terms =>
    terms.map((term) => ({
      ...term,
      monomial: term.monomial.map((symbol) => symbolOf(numbers.get(variableOf(symbol))!) + (symbol & 1)),
    }));
  const renumberRow = (row: Row): Row => ({
    ...row,
    body: renumber(row.body),
    ...(row.matrix && { matrix: mapEntries(row.matrix, renumber) }),
    group: undefined,
  });
  return {
    names: variables.map((variable) => model.names[variable]),
    kinds: variables.map((variable) => model.kinds[variable]),
    objective: renumber(objective),
    sense: model.sense,
    rows: rows.map((row) => renumberRow(model.rows[row])),
    phaseLimits: model.phaseLimits
      ?.filter(({ from, to }) => numbers.has(from) && numbers.has(to))
      .map((limit) => ({ ...limit, from: numbers.get(limit.from)!, to: numbers.get(limit.to)! })),
    start: Float64Array.from(variables.flatMap((v) => [model.start[symbolOf(v)], model.start[symbolOf(v) + 1]])),
  };
}
