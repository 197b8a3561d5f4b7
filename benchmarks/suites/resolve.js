import { pglibCases } from '../support/pglib.js';
import { firstRelaxation } from '../support/polycert.js';
import { millisecondsOf } from '../support/process.js';
import { figure, table, target, timeOf } from '../support/report.js';

export const about = 'the conic solver alone, solving one program again';

const RESOLVED_CASES = ['30_ieee', '118_ieee', '300_ieee'];
/** Bound tightening starts each solve from a centre that the solver keeps, and needs few digits. */
const PROBE = { tolerance: 1e-4, fromCentre: true };
const TARGET = { name: '118_ieee', milliseconds: 30 };

/** The same constraints, to minimise one variable. A prime stride spreads the choices over all of them. */
function probe(program, call) {
  const chosen = (call * 7919) % program.linear.length;
  const linear = program.linear.map((_, column) => Number(column === chosen));
  return { ...program, linear, quadratic: new Float64Array(linear.length), constant: 0 };
}

export async function run(settings) {
  // The solver's class is not public, so it comes from the source and not from the build.
  const { InteriorPointSolver } = await import('../../src/conic/ipm/index.ts');
  const cases = pglibCases(settings, [30, 300]).filter(({ name }) => RESOLVED_CASES.includes(name));
  const printRow = table('Case', 'New solver ms', 'Same solver ms', 'New objective ms');
  let targetTime;
  for (const { name, path } of settings.pick(cases)) {
    const program = await firstRelaxation(settings, path);
    const solver = new InteriorPointSolver();
    const fresh = await millisecondsOf(() => new InteriorPointSolver().solve(program));
    const reused = await millisecondsOf(() => solver.solve(program));
    const probed = await millisecondsOf((call) => solver.solve(probe(program, call), PROBE));
    printRow(name, ...[fresh, reused, probed].map(timeOf));
    if (name === TARGET.name) targetTime = probed.wall;
  }
  if (targetTime === undefined) return;
  target(
    targetTime <= TARGET.milliseconds,
    `${TARGET.name} with a new objective in ${TARGET.milliseconds} ms (${figure(targetTime)})`,
  );
}
