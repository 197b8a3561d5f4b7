import type { Polynomial } from '../algebra/polynomial.js';
import type { BoundResult } from '../api/bound.js';
import type { Multiplier } from '../api/duals.js';
import type { Constraint, Problem } from '../problem/problem.js';
import { defineQuotients } from '../problem/quotients/constraints.js';

const HEADING = [
  '# At a feasible point no term of the sum is negative, so the left side is at least the remainder.',
  "# The numbers are the solver's, and the remainder holds their errors. The certificate is the exact proof.",
];

/** The sum-of-squares identity behind a bound, with each term in the syntax of `.pop` files. Null if there is none. */
export function identityText(problem: Problem, { multipliers, lowerBound, upperBound }: BoundResult): string | null {
  const bound = problem.sense === 'minimize' ? lowerBound : upperBound;
  if (multipliers === null || bound === null) return null;
  const ofQuotients = defineQuotients(problem.objective, problem.constraints).flatMap(({ constraints }) => constraints);
  const constraints = new Map(
    [...problem.constraints, ...ofQuotients].map((constraint) => [constraint.name, constraint]),
  );
  const terms = multipliers.flatMap((multiplier) => {
    const { constraint } = multiplier;
    if (constraint === null) return multiplier.squares.map((root) => `  + abs2(${root})`);
    const { name, part, side } = constraint;
    return [
      `  # ${name}, ${side} side of ${part}`,
      ...termsOf(multiplier, constraints.get(name)!).map((term) => `  + ${term}`),
    ];
  });
  const left =
    problem.sense === 'minimize' ? `(${problem.objective}) - (${bound})` : `(${bound}) - (${problem.objective})`;
  return `${[...HEADING, `${left} ==`, ...terms, '  + remainder'].join('\n')}\n`;
}

function termsOf({ constraint, squares, polynomial }: Multiplier, relation: Constraint): string[] {
  if (relation.kind === 'psd') return quadraticForms(relation.entries, squares);
  const { body, lower, upper } = relation;
  const { part, side } = constraint!;
  const end = side === 'upper' || side === 'disc' ? upper : lower;
  const limit = typeof end === 'number' ? end : end[part === 'im' ? 'im' : 're'];
  if (side === 'disc') {
    return squares.flatMap((a, k) => {
      const b = squares[k + 1];
      return k % 2 === 0 ? [`(${limit}*(abs2(${a}) + abs2(${b})) + 2*re(conj(${a})*(${body})*(${b})))`] : [];
    });
  }
  const excess: Polynomial = part === 'abs' ? body.abs2().sub(limit ** 2) : body[part]().sub(limit);
  const slack = side === 'upper' ? excess.neg() : excess;
  return polynomial === null ? squares.map((root) => `abs2(${root})*(${slack})`) : [`(${polynomial})*(${slack})`];
}

/** a' G a for each vector a; `squares` has their entries one after another. */
function quadraticForms(matrix: readonly (readonly Polynomial[])[], squares: readonly Polynomial[]): string[] {
  return Array.from({ length: squares.length / matrix.length }, (_, k) => {
    const a = squares.slice(k * matrix.length);
    const terms = matrix.flatMap((row, i) => row.map((entry, j) => `conj(${a[i]})*(${entry})*(${a[j]})`));
    return `re(${terms.join(' + ')})`;
  });
}
