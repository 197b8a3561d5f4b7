import type { Rational } from '../algebra/rational.js';
import type { Term, Terms } from '../algebra/terms.js';
import type { Model, Row } from './model.js';

/** A model whose rows' terms lie in flat arrays, which pass to another thread much faster than an object for each. */
export interface PackedModel extends Omit<Model, 'rows'> {
  /** Each with the number of its body. The two parts of a constraint share one. */
  readonly rows: readonly (Omit<Row, 'body'> & { readonly body: number })[];
  /** For each body its number of terms, and then for each term its degree and symbols. */
  readonly structure: Int32Array;
  /** For each term: re, im and their radii. */
  readonly numbers: Float64Array;
  /** By the term's place among all. */
  readonly fractions: ReadonlyMap<number, Rational>;
}

export function packModel(model: Model): PackedModel {
  const [structure, numbers]: number[][] = [[], []];
  const fractions = new Map<number, Rational>();
  let bodies = 0;
  const rows = model.rows.map((row, index) => {
    const { body } = row;
    if (index > 0 && body === model.rows[index - 1].body) return { ...row, body: bodies - 1 };
    structure.push(body.length);
    for (let t = 0; t < body.length; t++) {
      const { monomial, re, im, exact, radius } = body[t];
      if (exact !== undefined) fractions.set(numbers.length / 4, exact);
      numbers.push(re, im, radius?.re ?? 0, radius?.im ?? 0);
      structure.push(monomial.length);
      for (let k = 0; k < monomial.length; k++) structure.push(monomial[k]);
    }
    return { ...row, body: bodies++ };
  });
  return { ...model, rows, structure: new Int32Array(structure), numbers: new Float64Array(numbers), fractions };
}

export function unpackModel({ rows, structure, numbers, fractions, ...rest }: PackedModel): Model {
  const symbols = Array.from(structure);
  const bodies: Terms[] = [];
  for (let at = 0, place = 0; at < structure.length;) {
    const body: Term[] = [];
    for (let count = symbols[at++]; count > 0; count--, place++) {
      const monomial = symbols.slice(at + 1, (at += 1 + symbols[at]));
      const re = numbers[4 * place];
      const im = numbers[4 * place + 1];
      const exact = fractions.get(place);
      const hasRadius = numbers[4 * place + 2] !== 0 || numbers[4 * place + 3] !== 0;
      const radius = hasRadius ? { re: numbers[4 * place + 2], im: numbers[4 * place + 3] } : undefined;
      body.push(hasRadius || exact !== undefined ? { monomial, re, im, exact, radius } : { monomial, re, im });
    }
    bodies.push(body.slice());
  }
  return { ...rest, rows: rows.map((row) => ({ ...row, body: bodies[row.body] })) };
}
