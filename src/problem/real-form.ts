import { isConjugated, ONE, symbolOf, variableOf, type Kinds, type VariableKind } from '../algebra/monomial.js';
import { Polynomial, variable as namedVariable } from '../algebra/polynomial.js';
import { hermitianInequality } from '../algebra/psd.js';
import { squaredSides, type MatrixInequality, type Range } from '../algebra/relation.js';
import { monomialTerms, multiplyTerms, TermSum, variablesOf, type Terms } from '../algebra/terms.js';
import { variableKinds } from '../algebra/variables.js';
import { termOf, writtenProduct, WrittenSum } from '../algebra/written-terms.js';
import { compile } from './compile.js';
import { mapEntries } from './matrix.js';
import type { Model, Row } from './model.js';
import { Problem } from './problem.js';
import { rowSides } from './row-bounds.js';

/** The real variables that stand for one variable: itself, or its real and its imaginary part. */
export type RealParts = readonly number[];

const IN_DOUBLES = { Sum: TermSum, multiply: multiplyTerms };
const AS_WRITTEN = { Sum: WrittenSum, multiply: writtenProduct };

/** Substitutes x + iy for each complex variable. The coefficients stay complex. `kinds` are the new variables'. */
export function rectangularTerms(
  terms: Terms,
  parts: readonly RealParts[],
  kinds: Kinds,
  { Sum, multiply } = IN_DOUBLES,
): Terms {
  const sum = new Sum();
  for (const term of terms) {
    let product: Terms = [termOf(ONE, term)];
    for (const symbol of term.monomial) {
      const [x, y] = parts[variableOf(symbol)];
      const imaginary = y === undefined ? [] : monomialTerms([symbolOf(y)], 0, isConjugated(symbol) ? -1 : 1);
      product = multiply(product, [...monomialTerms([symbolOf(x)]), ...imaginary], kinds);
    }
    sum.addAll(product);
  }
  return sum.result();
}

/**
 * The same problem in real variables: a complex `z` becomes `z_re` and `z_im`. A constraint that bounds both parts
 * of its polynomial is split and named likewise, and a bound on a modulus becomes one on its square.
 * A Hermitian matrix that is not real becomes a symmetric one of twice its size.
 */
export function toRealProblem(problem: Problem): Problem {
  const model = compile(problem);
  const result = new Problem();
  result.notes.push(...problem.notes);
  result.warnings.push(...problem.warnings);
  if (problem.phaseLimits.length > 0) {
    result.warnings.push('The real form knows an angle only up to whole turns, so its points may break angle limits.');
  }

  const parts = declareRealVariables(model, result);
  const convert = (terms: Terms): Polynomial =>
    Polynomial.fromTerms(rectangularTerms(terms, parts, variableKinds, AS_WRITTEN));
  result[problem.sense](convert(model.objective).re().mul(model.sense));

  const takenNames = new Set(model.rows.map(({ name }) => name));
  model.rows.forEach((row, index) => {
    const isSplit = [index - 1, index + 1].some((neighbour) => model.rows[neighbour]?.name === row.name);
    const name = isSplit ? claimName(`${row.name}_${row.part}`, takenNames) : row.name;
    const relation = row.matrix ? realInequality(mapEntries(row.matrix, convert)) : realRange(row, convert(row.body));
    result.subjectTo(name, relation, { localOnly: row.localOnly, group: row.group });
  });
  return result;
}

function declareRealVariables(model: Model, result: Problem): RealParts[] {
  const takenNames = new Set(model.names);
  const declare = (name: string, kind: VariableKind, start: number): number => {
    const variable = namedVariable(name, kind);
    result.declare([variable]);
    if (!Number.isNaN(start)) result.startAt(variable, start);
    return variablesOf(variable.terms)[0];
  };
  return model.names.map((name, variable) => {
    const [kind, at] = [model.kinds[variable], symbolOf(variable)];
    if (kind !== 'complex') return [declare(name, kind, model.start[at])];
    return ['re', 'im'].map((part, k) =>
      declare(claimName(`${name}_${part}`, takenNames), 'real', model.start[at + k]),
    );
  });
}

function realRange(row: Row, body: Polynomial): Range {
  const { lower, upper } = row.part === 'abs' ? squaredSides(rowSides(row)) : rowSides(row);
  return body[row.part === 'abs' ? 'abs2' : row.part]().realBetween(lower, upper);
}

/** A + iB is PSD exactly if [[A, -B], [B, A]] is. */
function realInequality(entries: Polynomial[][]): MatrixInequality {
  const a = mapEntries(entries, (entry) => entry.re());
  const b = mapEntries(entries, (entry, i, j) => (i === j ? Polynomial.from(0) : entry.im()));
  if (b.flat().every(({ terms }) => terms.length === 0)) return hermitianInequality(a);
  const above = a.map((row, i) => [...row, ...b[i].map((entry) => entry.neg())]);
  return hermitianInequality([...above, ...b.map((row, i) => [...row, ...a[i]])]);
}

function claimName(wish: string, taken: Set<string>): string {
  let name = wish;
  while (taken.has(name)) name += '_';
  taken.add(name);
  return name;
}
