import { asWritten } from '../../algebra/case-numeral.js';
import { withFiniteLimits } from '../../power/finite-limits.js';
import { buildNetwork } from '../../power/grid.js';
import type { Network } from '../../power/network.js';
import { minimizeLosses } from '../../power/opf.js';
import { pscopf } from '../../power/pscopf.js';
import { attachLayout, layoutOf } from '../../power/results.js';
import { noteTotals } from '../../power/supply.js';
import type { Problem } from '../../problem/problem.js';
import type { MatpowerCase } from './case.js';
import { readContingencyList, toContingencies } from './contingencies.js';
import { dispatchOf } from './dispatch.js';
import { storedPoint } from './stored-point.js';
import { checkOptions, variantOf, type MatpowerOptions } from './variant.js';

/** The optimal power flow of a case, as MATPOWER's `runopf` poses it unless the options say otherwise. */
export function matpowerProblem(data: MatpowerCase, options: MatpowerOptions = {}): Problem {
  checkOptions(options);
  const list = options.contingencies && readContingencyList(data, options.contingencies);
  const { grid, warnings } = variantOf(data, options, list?.participation);
  const { network, elements, notes } = buildNetwork(withFiniteLimits(grid));
  const problem = pscopf(network, list ? toContingencies(list, elements) : []);
  if (options.objective === 'losses')
    minimizeLosses(
      problem,
      grid.buses.map(({ id, pd }) => asWritten(pd, grid.numerals.buses.get(id)?.pd)),
    );
  problem.notes.unshift(...data.notes, ...(list?.notes ?? []), ...notes);
  for (const warning of warnings) problem.warnings.push(warning);
  noteTotals(problem, grid);
  attachLayout(problem, { ...layoutOf(problem)!, storedDispatch: () => dispatchOf(data.source) });
  if (list === undefined) problem.storedPoint = storedPoint(grid, problem, data.source);
  return problem;
}

/** The network of a case, to which elements can be added before `acopf` or `pscopf` makes it a problem. */
export function matpowerNetwork(
  data: MatpowerCase,
  options: Pick<MatpowerOptions, 'dclines' | 'flowLimit'> = {},
): Network {
  checkOptions(options);
  const { grid, warnings } = variantOf(data, options);
  const { network } = buildNetwork(grid);
  network.warnings = warnings;
  return network;
}
