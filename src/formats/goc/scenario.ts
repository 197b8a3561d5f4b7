import type { Grid, GridBranch, GridGenerator } from '../../power/grid.js';

/**
 * A scenario of the Grid Optimization Competition's Beta Phase: what is in service, and the outages. The `id` of a
 * generator or a branch is its place in the file, from 1, with the transformers after the lines.
 */
export interface Scenario extends Omit<Grid, 'dcLines'> {
  readonly generators: readonly ScenarioGenerator[];
  readonly branches: readonly ScenarioBranch[];
  readonly contingencies: readonly ScenarioContingency[];
  /** Of what the files have and the model lacks, or the reverse. */
  readonly warnings?: readonly string[];
}

export interface ScenarioGenerator extends GridGenerator {
  /** The unit id, as the file spells it. */
  readonly unit: string;
  readonly participation: number;
}

export interface ScenarioBranch extends GridBranch {
  readonly isTransformer: boolean;
  /** The circuit id, as the file spells it. */
  readonly circuit: string;
}

export interface ScenarioContingency {
  readonly id: number;
  /** The `id` of the branch that fails. */
  readonly branch: number;
}
