import * as v from 'valibot';
import type { Model, Row } from '../../problem/model.js';
import { changeUnits, statedUnits } from '../../problem/units/change.js';
import { demand } from '../rejection.js';
import { namesIn } from './names.js';

/** The units that a certificate's steps are in. What is not listed keeps the unit 1 and the origin 0. */
export interface StoredUnits {
  objective: number;
  variables: [variable: string, unit: number, origin: number][];
  constraints: [constraint: string, part: Row['part'], unit: number][];
}

export const unitsSchema: v.GenericSchema<StoredUnits> = v.strictObject({
  objective: v.number(),
  variables: v.array(v.strictTuple([v.string(), v.number(), v.number()])),
  constraints: v.array(v.strictTuple([v.string(), v.picklist(['re', 'im', 'abs']), v.number()])),
});

export function encodeUnits({ units, names, rows }: Model): { units?: StoredUnits } {
  if (units === undefined) return {};
  const variables = names.map((name, at): StoredUnits['variables'][0] => [
    name,
    units.variables[at],
    units.origins[at],
  ]);
  const constraints = rows.map(({ name, part }, at): StoredUnits['constraints'][0] => [name, part, units.rows[at]]);
  return {
    units: {
      objective: units.objective,
      variables: variables.filter(([, unit, origin]) => unit !== 1 || origin !== 0),
      constraints: constraints.filter(([, , unit]) => unit !== 1),
    },
  };
}

/** The model that a certificate's steps are about. Throws a Rejection if its units do not fit the problem. */
export function inStoredUnits(stated: Model, stored: StoredUnits | undefined): Model {
  if (stored === undefined) return stated;
  const units = { ...statedUnits(stated), objective: stored.objective };
  const names = namesIn(stated);
  for (const [name, unit, origin] of stored.variables) {
    const variable = names.variable(name);
    [units.variables[variable], units.origins[variable]] = [unit, origin];
  }
  for (const [name, part, unit] of stored.constraints) {
    const row = names.row(name, part);
    if (row !== undefined) units.rows[row] = unit;
  }
  const model = changeUnits(stated, units);
  demand(model !== undefined, 'its units are not allowed for this problem');
  return model;
}
