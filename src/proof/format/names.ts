import type { Model, Row } from '../../problem/model.js';
import { quoted } from '../../runtime/source.js';
import { Rejection } from '../rejection.js';

/** Finds what a certificate names in a model. */
export interface Names {
  /** Throws a Rejection if there is none. */
  variable(name: string): number;
  row(constraint: string, part: Row['part']): number | undefined;
}

export function namesIn({ names, rows }: Model): Names {
  const variables = new Map(names.map((name, variable) => [name, variable]));
  const rowsByName = new Map(rows.map(({ name, part }, row) => [`${part} ${name}`, row]));
  return {
    variable: (name) => variables.get(name) ?? missing('variable', name),
    // A .pop file holds a part as a real constraint of its own. Any match is safe: steps are checked against the row found.
    row: (name, part) =>
      rowsByName.get(`${part} ${name}`) ??
      rowsByName.get(`re ${name}_${part}`) ??
      (part === 'im' ? rowsByName.get(`re ${name}`) : undefined),
  };
}

export function missing(what: string, name: string): never {
  throw new Rejection(`it cites the ${what} ${quoted(name)}, which the problem does not have`);
}
