import { readFileSync } from 'node:fs';
import { opfViolation } from '../../test/support/opf-violation.js';
import { pglibCases } from '../support/pglib.js';
import { certifyFirstOrder, FEASIBILITY } from '../support/polycert.js';
import { requireAll, scientific, table } from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = 'the dispatches of PGLib, through formulas that share no code with polycert';

const MOST_EXCESS = 1e-4;

export function run(settings) {
  const cases = pglibCases(settings, [0, 1354]);
  const printRow = table('Case', 'Cost', 'Off the published', 'Violation', 'Where');
  const verdicts = cases.map(({ name, path, cost: published }) => {
    const { result } = certifyFirstOrder(settings, path);
    const { cost, violation, where } = result.buses ? opfViolation(readFileSync(path, 'utf8'), result) : {};
    printRow(name, cost?.toPrecision(10), scientific(relativeError(cost, published)), scientific(violation), where);
    return violation <= FEASIBILITY && relativeError(cost, published) <= MOST_EXCESS;
  });
  requireAll(verdicts, 'feasible at the published cost');
}
