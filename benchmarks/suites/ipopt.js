import { ipopt, writePolarOpf } from '../support/peers.js';
import { pglibCases } from '../support/pglib.js';
import { certifyFirstOrder } from '../support/polycert.js';
import { interleave } from '../support/process.js';
import { figure, percent, requireAll, scientific, table, target, timeOf } from '../support/report.js';
import { geometricMean, relativeError } from '../support/statistics.js';

export const about = "certify --max-order 1 on PGLib, beside Ipopt's local solve";

const TOLERANCE = 1e-4;

export function run(settings) {
  const cases = pglibCases(settings, [300, 1354], { typical: true });
  const printRow = table('Case', 'polycert s', 'Gap %', 'Ipopt s', "Cost above Ipopt's", 'polycert / Ipopt');
  const rows = cases.map(({ name, path }) => {
    const file = writePolarOpf(path);
    const [ours, peer] = interleave(
      settings,
      () => certifyFirstOrder(settings, path),
      () => ipopt(settings, file),
    );
    const [excess, ratio] = [relativeError(ours.result.upperBound ?? NaN, peer.cost), ours.wall / peer.wall];
    printRow(name, timeOf(ours), percent(ours.result.gap), timeOf(peer), scientific(excess), figure(ratio));
    return { ratio, isRight: ours.result.verified && ours.result.pointVerified && excess <= TOLERANCE };
  });
  requireAll(
    rows.map(({ isRight }) => isRight),
    `the bound and the point are proved, and the cost is at most ${TOLERANCE} above Ipopt's`,
  );
  const mean = geometricMean(rows.map(({ ratio }) => ratio));
  target(mean <= 1, `a certificate in the time of a local solve (${figure(mean)} times, in geometric mean)`);
}
