import type { Point } from '../../algebra/terms.js';
import { premiseId, premiseOf, type FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import { namePoint } from '../../problem/named.js';
import { demand } from '../rejection.js';
import type { StepCodec } from '../rules/rule.js';
import { ruleOf, type Step } from '../rules/table.js';
import { FORMAT, VERSION, type Certificate } from './encoding-schema.js';
import type { Numbering } from './fields.js';
import { missing, namesIn } from './names.js';
import { encodeUnits } from './units.js';

export type { Certificate };

const CODEC: StepCodec = {
  encode: (steps, numbering) => steps.map((step) => ruleOf(step).encode(step, numbering, CODEC)),
  decode: (stored, numbering) => stored.map((step) => ruleOf(step).decode(step, numbering, CODEC)),
};

/** Cites variables and constraints by name, so that the certificate does not depend on their order in the problem. */
export function encodeCertificate(model: Model, steps: readonly Step[], point: Point | undefined): Certificate {
  const [variables, premises] = [new Map<number, number>(), new Map<FactId, number>()];
  const placeIn = (places: Map<number, number>, key: number): number =>
    places.get(key) ?? places.set(key, places.size).size - 1;
  const numbering: Numbering = {
    variable: (variable) => placeIn(variables, variable),
    fact: (id) => (id < 0 ? -1 - placeIn(premises, id) : id),
  };
  const stored = CODEC.encode(steps, numbering);
  return {
    format: FORMAT,
    version: VERSION,
    ...encodeUnits(model),
    variables: Array.from(variables.keys(), (variable) => model.names[variable]),
    premises: Array.from(premises.keys(), premiseOf).map(({ row, side }) => {
      const { name, part } = model.rows[row];
      return [name, part, side];
    }),
    point: point?.every(Number.isFinite) ? namePoint(model, point) : null,
    steps: stored,
  };
}

/** The steps in the model's numbering. Throws a Rejection if they name something that the model lacks. */
export function decodeSteps(model: Model, certificate: Certificate): Step[] {
  const names = namesIn(model);
  const variables = certificate.variables.map(names.variable);
  const premises = certificate.premises.map(([name, part, side]) => {
    const row = names.row(name, part);
    return { name, id: row === undefined ? undefined : premiseId(row, side) };
  });
  const at = <Item>(list: Item[], place: number): Item => {
    demand(list[place] !== undefined, 'a step points past the end of the list of variables or of premises');
    return list[place];
  };
  const numbering: Numbering = {
    variable: (place) => at(variables, place),
    fact: (id) => (id < 0 ? (at(premises, -1 - id).id ?? missing('constraint', premises[-1 - id].name)) : id),
    lacks: (id) => id < 0 && at(premises, -1 - id).id === undefined,
  };
  return CODEC.decode(certificate.steps, numbering);
}
