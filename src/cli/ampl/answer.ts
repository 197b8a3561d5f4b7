import { variableNames } from '../../algebra/variables.js';
import type { CertifyResult } from '../../api/certify.js';
import type { Result } from '../../api/result.js';
import type { Header } from '../../formats/nl/header.js';
import type { SolverAnswer } from '../../formats/nl/sol-writer.js';
import type { Problem } from '../../problem/problem.js';
import { isProved, verdictOn } from '../../report/verdict.js';

/** AMPL's solve_result_num. Callers go by the hundreds, so only what is proved gets those of "solved" or "infeasible". */
export const CODES = {
  solved: 0,
  solvedNumerically: 100,
  infeasible: 200,
  openGap: 400,
  noPoint: 470,
  refused: 500,
  fault: 510,
} as const;

function codeOf(result: Result): number {
  if (isProved(result)) return result.status === 'optimal' ? CODES.solved : CODES.infeasible;
  if (result.status === 'optimal') return CODES.solvedNumerically;
  return result.point === null ? CODES.noPoint : CODES.openGap;
}

/** The problem was read from the file with this header, so its variables and constraints begin with the file's. */
export function answerOf(result: CertifyResult, problem: Problem, header: Header): SolverAnswer {
  const { point, price, lowerBound, upperBound } = result;
  const [objective, bound] = result.sense === 'minimize' ? [upperBound, lowerBound] : [lowerBound, upperBound];
  const figures = Object.entries({ objective, bound }).flatMap(([name, value]) =>
    value === null ? [] : `${name} ${value}`,
  );
  return {
    message: [[verdictOn(result), ...figures].join('; '), ...result.warnings, ...result.notes],
    code: codeOf(result),
    values: point === null ? [] : problem.declared.map((variable) => point[variableNames[variable]] as number),
    duals: price === null ? [] : problem.constraints.slice(0, header.constraints).map(({ name }) => price(name, 're')),
    bound: result.verified ? (bound ?? undefined) : undefined,
  };
}
