import type { Problem } from '../problem/problem.js';
import { listRealProblem } from './real-listing.js';
import { constraintLines, wrapStatement } from './writing.js';

const OBJECTIVE = 'cost';

/** AMPL's reserved words, and the predefined ones that begin a statement or join expressions. */
const KEYWORDS = `
  Current IN INOUT Infinity Initial LOCAL OUT all alldiff and arc atleast atmost binary break by call cd check close
  commands complements contains continue count cross data default delete diff dimen display div drop else end environ
  exactly exists exit expand fix for forall function if in include integer inter less let load logical max maximize
  min minimize mod model node not numberof objective option or param print printf problem prod purge quit read
  redeclare reload remove repeat reset restore set setof shell shell_exitcode show solution solve solve_exitcode
  solve_message solve_result solve_result_num subj subject suffix sum symbolic symdiff table then to unfix union
  unload update var while within write xref`
  .trim()
  .split(/\s+/);

/** A problem as an AMPL model in real variables. */
export function writeAmpl(problem: Problem): string {
  const { comments, variables, objective, constraints } = listRealProblem(problem, [...KEYWORDS, OBJECTIVE], '=');
  return [
    ...comments,
    ...variables.map(({ name, kind, start }) => {
      return `var ${name}${kind === 'real' ? '' : ` ${kind}`}${start === undefined ? '' : ` := ${start}`};`;
    }),
    '',
    ...wrapStatement(`${problem.sense} ${OBJECTIVE}: ${objective};`),
    '',
    ...constraintLines(
      constraints.map(({ name, comparison, localOnly }) => ({
        statement: `subject to ${name}: ${comparison};`,
        localOnly,
      })),
    ),
    '',
  ].join('\n');
}
