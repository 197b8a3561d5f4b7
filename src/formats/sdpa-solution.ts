import { completeSolution, valuesAt } from '../conic/least-squares.js';
import type { AffineRows, ConicProgram } from '../conic/program.js';
import { transposeRows } from '../conic/reformulate.js';
import type { ConicSolution } from '../conic/solver.js';
import { InputError, ParseError } from '../runtime/errors.js';
import type { Source } from '../runtime/source.js';
import { readAnswer, type Answer, type Entry } from './sdpa-answer.js';
import { layOut, sdpaForm } from './sdpa-writer.js';

/** What an equation may be off by: beside its own terms, which SDPA prints to four digits, and beside the largest. */
const MISFIT = { own: 2e-3, largest: 1e-6 };

const ANOTHER = 'Give bound the same problem and options as convert';

/** Another solver's answer to what `writeSdpa` wrote for this program, as a solution of the program itself. */
export function readSdpaSolution(
  source: Source,
  program: ConicProgram,
  sense: 1 | -1,
): { solver: Answer['solver']; solution: ConicSolution } {
  const answer = readAnswer(source);
  const { scaled, written, recover } = sdpaForm(program, sense);
  const [slack, multiplier] = matricesOf(answer, written, source.file);
  // The file of a maximisation holds the dual, in which the two change places.
  const [s, z] = (sense > 0 ? [slack, multiplier] : [multiplier, slack]).map((rows) =>
    rows.slice(0, scaled.rows.constant.length),
  );
  const { x, y } = completeSolution(scaled, s, z);
  const value = scaled.linear.reduce((sum, cost, k) => sum + cost * x[k], scaled.constant);
  const found = {
    status: 'optimal' as const,
    x: x.slice(0, program.linear.length),
    y,
    z,
    value,
    safeBound: -Infinity,
    iterations: 0,
  };
  return { solver: answer.solver, solution: recover(found) };
}

/** The slack and the multiplier as packed rows, once they are seen to belong to this program. */
function matricesOf(answer: Answer, { linear, rows, cones }: ConicProgram, file: string): Float64Array[] {
  const columns = transposeRows(rows, linear.length);
  const used = [...linear.keys()].filter((variable) => columns.start[variable] < columns.start[variable + 1]);
  if (answer.x.length !== used.length) {
    throw new InputError(
      `${file}: this is the solution of another program: it has ${answer.x.length} variables, and the relaxation has ${used.length}. ${ANOTHER}`,
    );
  }
  const { places } = layOut(cones);
  const rowOf = new Map(places.map(({ label }, row) => [label, row]));
  const pack = (entries: readonly Entry[]): Float64Array => {
    const packed = new Float64Array(places.length);
    for (const { label, value, line } of entries) {
      const row = rowOf.get(label);
      if (row === undefined)
        throw new ParseError(
          file,
          line,
          `this is the solution of another program: the relaxation has no entry ${label}. ${ANOTHER}`,
        );
      packed[row] = value * places[row].divisor;
    }
    return packed;
  };
  const [slack, multiplier] = [pack(answer.slack), pack(answer.multiplier)];
  const x = new Float64Array(linear.length);
  used.forEach((variable, k) => (x[variable] = answer.x[k]));
  const costs = linear.map((cost, variable) => (columns.start[variable] < columns.start[variable + 1] ? cost : 0));
  if (!fits(rows, x, slack) || !fits(columns, multiplier, costs)) {
    throw new InputError(
      `${file}: this does not solve the relaxation: it is the solution of another program, or is cut short, ` +
        `or ${answer.solver.toUpperCase()} did not converge. ${ANOTHER}`,
    );
  }
  return [slack, multiplier];
}

function fits(rows: AffineRows, at: Float64Array, wanted: Float64Array): boolean {
  const sizes = valuesAt(
    { ...rows, value: rows.value.map(Math.abs), constant: rows.constant.map(Math.abs) },
    at.map(Math.abs),
  );
  const floor = MISFIT.largest * sizes.reduce((most, size) => Math.max(most, size), 1);
  return valuesAt(rows, at).every((value, row) => Math.abs(value - wanted[row]) <= MISFIT.own * sizes[row] + floor);
}
