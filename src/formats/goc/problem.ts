import { buildNetwork } from '../../power/grid.js';
import { pscopf } from '../../power/pscopf.js';
import { noteTotals } from '../../power/supply.js';
import type { Problem } from '../../problem/problem.js';
import type { Scenario } from './scenario.js';

/** The scenario's preventive security-constrained OPF. */
export function scenarioProblem(scenario: Scenario): Problem {
  const { network, elements } = buildNetwork(scenario);
  const contingencies = scenario.contingencies.map(({ id, branch }) => ({
    id,
    outage: [elements.branches.get(branch)!],
  }));
  const problem = pscopf(network, contingencies);
  for (const warning of scenario.warnings ?? []) problem.warnings.push(warning);
  noteTotals(problem, scenario);
  return problem;
}
