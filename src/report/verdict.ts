import type { Result } from '../api/result.js';
import type { Bracket } from '../problem/gap.js';
import { printAmount, printPercent } from './numbers.js';

type Sides = Pick<Result, 'verified' | 'pointVerified'>;

/** Whether nothing is left to prove: both sides of a closed gap, or infeasibility. */
export const isProved = ({ status, verified, pointVerified }: Sides & Pick<Result, 'status'>): boolean =>
  verified && (status === 'infeasible' || (status === 'optimal' && pointVerified));

/** The gap as a share of the point's objective, or as an amount where the optimum may be 0. */
export function printGap({ lowerBound, upperBound }: Bracket, sense: Result['sense']): string | undefined {
  if (lowerBound === null || upperBound === null) return undefined;
  const width = upperBound - lowerBound;
  if (lowerBound <= 0 && upperBound >= 0) return `${printAmount(width)} (absolute)`;
  return printPercent(width / Math.abs(sense === 'minimize' ? upperBound : lowerBound));
}

/** What a result's status means, as a clause. The notes say why a side is numerical. */
export function verdictOn(result: Result): string {
  const { status, verified, pointVerified } = result;
  const gap = printGap(result, result.sense);
  switch (status) {
    case 'optimal':
      return isProved(result)
        ? `the point is proved to be within ${gap} of the global optimum`
        : `the point seems to be within ${gap} of the global optimum, but ${numericalSides(result)}`;
    case 'bounded':
      if (gap === undefined) return verified ? 'the bound is proved' : 'the bound is numerical, not proved';
      return verified && pointVerified
        ? `both bounds are proved, and a gap of ${gap} remains`
        : `a gap of ${gap} remains, and ${numericalSides(result)}`;
    case 'feasible':
      return `${pointVerified ? 'a feasible point' : 'a numerically feasible point'}, with no bound on how far it is from the global optimum`;
    case 'infeasible':
      return verified
        ? 'it is proved that no point meets the constraints'
        : 'numerically the relaxation has no point, but this is not proved';
    case 'unbounded':
      return 'the relaxation gives no finite bound';
    case 'rejected':
      return 'the certificate proves nothing about this problem';
    case 'unknown':
      return 'neither a feasible point nor a bound was found';
  }
}

function numericalSides({ verified, pointVerified }: Sides): string {
  if (verified) return "the point's feasibility is numerical, not proved";
  return pointVerified
    ? 'the bound is numerical, not proved'
    : "the bound and the point's feasibility are numerical, not proved";
}
