import type { Result } from '../api/result.js';
import { printPercent } from './numbers.js';

/** What a result's status means, as a clause. */
export function verdictOn({ status, verified, gap }: Result): string {
  switch (status) {
    case 'optimal':
      return verified
        ? `the point is proved to be within ${printPercent(gap ?? 0)} of the global optimum`
        : `the point is within ${printPercent(gap ?? 0)} of a numerical bound, which is not proved`;
    case 'bounded':
      return (
        (verified ? 'the bound is proved' : 'the bound is numerical, not proved') +
        (gap === null ? '' : `, and a gap of ${printPercent(gap)} remains`)
      );
    case 'feasible':
      return 'a feasible point, with no bound on how far it is from the global optimum';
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
