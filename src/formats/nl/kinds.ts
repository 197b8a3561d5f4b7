import type { VariableKind } from '../../algebra/monomial.js';
import { intervalOf } from '../../algebra/written.js';
import { ParseError } from '../../runtime/errors.js';
import type { Header } from './header.js';
import type { Segments } from './segments.js';

const LINE_OF_WHOLE_COUNTS = 7;

/**
 * Variables come by group: nonlinear in both constraints and objectives, in constraints alone, in objectives alone, and
 * linear. The whole ones end each group. Only its bounds tell a nonlinear binary from an integer.
 */
export function kindsOf(header: Header, segments: Segments, file: string): VariableKind[] {
  const { variables, nonlinear, whole } = header;
  const ends = endsOfGroups(header, segments);
  const runs = [
    { end: nonlinear.both, count: whole.both, isBinary: false },
    { end: ends.constraints, count: whole.constraints, isBinary: false },
    { end: ends.objectives, count: whole.objectives, isBinary: false },
    { end: variables - whole.integers, count: whole.binaries, isBinary: true },
    { end: variables, count: whole.integers, isBinary: false },
  ];
  const kinds = segments.bounds.map((): VariableKind => 'real');
  for (const { end, count, isBinary } of runs) {
    for (let index = end - count; index < end; index++) {
      if (kinds[index] !== 'real') {
        const reason = 'the counts of binary and integer variables do not fit those of all variables';
        throw new ParseError(file, LINE_OF_WHOLE_COUNTS, reason);
      }
      const { lower, upper } = segments.bounds[index];
      kinds[index] = isBinary || (intervalOf(lower).lower >= 0 && intervalOf(upper).upper <= 1) ? 'binary' : 'integer';
    }
  }
  return kinds;
}

/**
 * In AMPL's and Pyomo's files the header's two counts are where the groups end. JuMP counts only the variables that are
 * in fact nonlinear there, and puts the objective's group first unless it is the larger. The expressions tell which.
 */
function endsOfGroups(
  { variables, nonlinear }: Header,
  segments: Segments,
): { constraints: number; objectives: number } {
  const { both, constraints, objectives } = nonlinear;
  const counted = Math.max(constraints, objectives);
  const all = constraints + objectives - both;
  const isJumps = [...segments.constraints, ...segments.objectives].some(({ graph }) =>
    graph.some((node) => 'variable' in node && node.variable >= counted && node.variable < Math.min(all, variables)),
  );
  if (!isJumps) return { constraints, objectives: counted };
  return objectives > constraints ? { constraints, objectives: all } : { constraints: all, objectives };
}
