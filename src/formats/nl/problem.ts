import { ExpansionBudget } from '../../algebra/expression-budget.js';
import { Polynomial, variable } from '../../algebra/polynomial.js';
import { overflows } from '../../algebra/written-terms.js';
import { intervalOf } from '../../algebra/written.js';
import { Problem } from '../../problem/problem.js';
import { InputError } from '../../runtime/errors.js';
import { NameSpace } from '../writing.js';
import { expandGraph } from './graph.js';
import type { Header } from './header.js';
import { kindsOf } from './kinds.js';
import type { NlNames } from './names.js';
import type { Scanner } from './scanner.js';
import type { NlFunction, Segments } from './segments.js';

/** `size` is that of the file, in proportion to which its expressions may expand. */
export function nlProblem(header: Header, segments: Segments, names: NlNames, scanner: Scanner, size: number): Problem {
  const problem = new Problem();
  const kinds = kindsOf(header, segments, scanner.file);
  const variables = names.variables.map((name, index) => variable(name, kinds[index]));
  problem.declare(variables);
  for (const [index, { re }] of segments.starts) if (Number.isFinite(re)) problem.startAt(variables[index], re);

  const defined = new Map<number, Polynomial>();
  const variableAt = (index: number): Polynomial => {
    const value = variables[index] ?? defined.get(index);
    if (value === undefined) throw new InputError(`v${index} is no variable, nor defined before its use`);
    return value;
  };
  const budget = new ExpansionBudget(size);
  const locate = (reason: string, place: number): InputError => scanner.error(reason, place);
  const expand = ({ graph, linear }: NlFunction): Polynomial => {
    const node = { place: graph[0].place, isNegated: false };
    const terms = linear.flatMap(([index, constant]) => [
      { ...node, operator: 'times' as const, operands: 2 },
      { ...node, constant },
      { ...node, variable: index },
    ]);
    const whole = [{ ...node, operator: 'plus' as const, operands: linear.length + 1 }, ...graph, ...terms];
    const polynomial = expandGraph(whole, variableAt, budget, locate);
    if (overflows(polynomial.terms))
      throw locate('a coefficient of this expression is too large for a double', node.place);
    return polynomial;
  };

  for (const [index, definition] of segments.defined) defined.set(index, expand(definition));
  const [objective, ...others] = segments.objectives;
  if (objective === undefined) problem.notes.push('The file has no objective, so any feasible point is optimal.');
  else problem[objective.isMaximized ? 'maximize' : 'minimize'](expand(objective));
  if (others.length > 0) problem.warnings.push(`The file has ${others.length + 1} objectives. Only the first is used.`);
  segments.constraints.forEach((constraint, index) => {
    const { lower, upper } = constraint.sides;
    problem.subjectTo(names.constraints[index], expand(constraint).realBetween(lower, upper));
  });

  const boundNames = new NameSpace((name) => name, names.constraints).claim(
    names.variables.map((name) => `${name}_bounds`),
  );
  segments.bounds.forEach(({ lower, upper }, index) => {
    const [least, most] = kinds[index] === 'binary' ? [0, 1] : [-Infinity, Infinity];
    if (intervalOf(lower).upper <= least && intervalOf(upper).lower >= most) return;
    problem.subjectTo(boundNames[index], variables[index].realBetween(lower, upper));
  });
  return problem;
}
