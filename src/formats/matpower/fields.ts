/** What the fields of a case are to the model. */
import { Cell, isEmpty, Matrix, Struct, Unreadable, type Value } from '../matlab/values.js';

const refused = (fields: string[], what: string): [string, string][] =>
  fields.map((field) => [field, `holds ${what}, which would change the optimum and which polycert does not model`]);

export const REFUSED_FIELDS = new Map([
  ...refused(['A', 'l', 'u', 'user_constraints'], 'user constraints'),
  ...refused(['N', 'Cw', 'H', 'fparm'], 'user costs'),
  ...refused(['userfcn'], 'user callbacks'),
]);

/** Every model reads these. */
export const REQUIRED_FIELDS = ['baseMVA', 'bus', 'gen', 'branch'];

/** MATPOWER's own: those that a model may read, labels, data of its extensions, and what it keeps of a solution. */
const KNOWN_FIELDS = new Set([
  ...REQUIRED_FIELDS,
  ...'version gencost dcline dclinecost areas bus_name gentype genfuel reserves if z0 zl zu'.split(' '),
  ...'f success et iterations x mu var nle nli lin qdc nlc cost raw order om g dg'.split(' '),
]);

/** Of a network, the fields that may be used by no model. */
export const mayGoUnused = ([, field]: readonly string[]): boolean =>
  !REQUIRED_FIELDS.includes(field) && !REFUSED_FIELDS.has(field) && field !== 'version';

/** An empty field counts as none. */
export function hasField({ fields }: Struct, field: string): boolean {
  return fields.has(field) && !isEmpty(fields.get(field)!);
}

/** Other tools keep equipment in tables of their own, such as `storage` or `convdc`. A lone number is a setting. */
export function warnOfForeignTables({ fields }: Struct): string[] {
  return [...fields]
    .filter(([field, value]) => !KNOWN_FIELDS.has(field) && numbersIn(value) > 1)
    .map(([field]) => `the ${field} table is ignored, as in MATPOWER: any equipment in it is left out`);
}

function numbersIn(value: Value): number {
  if (value instanceof Unreadable) return Infinity;
  if (value instanceof Matrix) return value.length;
  const members = value instanceof Struct ? [...value.fields.values()] : value instanceof Cell ? value.rows.flat() : [];
  return members.reduce((count: number, member) => count + numbersIn(member), 0);
}
