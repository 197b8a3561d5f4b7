import { symbolOf, type VariableKind } from '../algebra/monomial.js';
import { briefNumeral } from '../algebra/numeral.js';
import { printTerms } from '../algebra/print.js';
import { compile } from '../problem/compile.js';
import type { Problem } from '../problem/problem.js';
import { toRealProblem } from '../problem/real-form.js';
import { rowSides } from '../problem/row-bounds.js';
import { writableModel } from './writable-model.js';
import { NameSpace, printRange, statedObjective, toIdentifier } from './writing.js';

/** A problem in real variables with its polynomials as text: what the modelling languages have in common. */
export interface RealListing {
  readonly comments: readonly string[];
  readonly variables: readonly { readonly name: string; readonly kind: VariableKind; readonly start?: number }[];
  readonly objective: string;
  readonly constraints: readonly { readonly name: string; readonly comparison: string; readonly localOnly: boolean }[];
}

/** Variables and constraints get distinct identifiers, none of them `reserved`. `equals` is the sign of an equation. */
export function listRealProblem(problem: Problem, reserved: readonly string[], equals: string): RealListing {
  const { model, comments } = writableModel(compile(toRealProblem(problem)));
  const space = new NameSpace(toIdentifier, reserved);
  const variables = space.claim(model.names);
  const constraints = space.claim(model.rows.map(({ name }) => name));
  return {
    comments,
    variables: variables.map((name, variable) => {
      const start = model.start[symbolOf(variable)];
      return { name, kind: model.kinds[variable], start: Number.isFinite(start) ? start : undefined };
    }),
    objective: printTerms(statedObjective(model), variables),
    constraints: model.rows.map((row, i) => ({
      name: constraints[i],
      comparison: printRange(printTerms(row.body, variables), rowSides(row), briefNumeral, equals),
      localOnly: row.localOnly,
    })),
  };
}
