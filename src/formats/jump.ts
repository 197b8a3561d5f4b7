import type { Problem } from '../problem/problem.js';
import { listRealProblem, type RealListing } from './real-listing.js';
import { constraintLines, wrapStatement } from './writing.js';

/** Julia's keywords, and the names that the script itself or JuMP's macros use. */
const RESERVED = `
  abstract baremodule begin break catch ccall const continue do else elseif end export false finally for function
  global if import in isa let local macro module mutable nothing outer primitive public quote return struct true try
  type using where while Base Bin Core Inf Int Ipopt JuMP MOI Main Max Min Model NaN PSD cglobal eval include model
  objective_value println sum termination_status value`
  .trim()
  .split(/\s+/);

const DOMAINS = { complex: '', real: '', binary: ', Bin', integer: ', Int' };

const SOLVE = ['optimize!(model)', 'println(termination_status(model), ": ", objective_value(model))'];

/** A problem as a Julia script for JuMP 1.15 or later, in real variables. */
export function writeJump(problem: Problem): string {
  const { comments, variables, objective, constraints } = listRealProblem(problem, RESERVED, '==');
  const isContinuous = variables.every(({ kind }) => kind === 'real');
  return [
    ...comments,
    ...(isContinuous
      ? ['using JuMP, Ipopt', '', 'model = Model(Ipopt.Optimizer)']
      : ['using JuMP', '', 'model = Model()']),
    ...variables.map(declaration),
    ...wrapStatement(`@objective(model, ${problem.sense === 'minimize' ? 'Min' : 'Max'}, ${objective})`),
    ...constraintLines(
      constraints.map(({ name, comparison, localOnly }) => ({
        statement: `@constraint(model, ${name}, ${comparison})`,
        localOnly,
      })),
    ),
    '',
    ...(isContinuous
      ? SOLVE
      : ['# Choose a mixed-integer nonlinear solver with set_optimizer, then:', ...SOLVE.map((line) => `# ${line}`)]),
    '',
  ].join('\n');
}

function declaration({ name, kind, start }: RealListing['variables'][number]): string {
  return `@variable(model, ${name}${DOMAINS[kind]}${start === undefined ? '' : `, start = ${start}`})`;
}
