import { Budget } from '../../runtime/budget.js';
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import type { ConicProgram } from '../program.js';
import { toRealProgram } from '../real-map.js';
import type { ConicOptions, ConicSolution, ConicSolver, ConicStatus } from '../solver.js';
import { PackageEngine } from './package.js';
import { ScsIteration } from './run.js';
import { SplittingEngine } from './splitting.js';
import { toStandardForm } from './standard-form.js';

/** A first-order method gains digits slowly, so it is asked for fewer than the interior-point method. */
const DEFAULT_TOLERANCE = 1e-6;
const DEFAULT_MAX_ITERATIONS = 100_000;

export interface ScsSettings {
  /** False keeps every program on this project's implementation. */
  readonly usePackage?: boolean;
}

/**
 * The splitting conic solver. The scs-solver package takes programs with no semidefinite block, and this project's
 * implementation of its algorithm takes the rest. `onIteration` is called after each spell of iterations.
 */
export class ScsSolver implements ConicSolver {
  /** Which of the two gave the last solution. */
  name = 'scs';

  constructor(private readonly settings: ScsSettings = {}) {}

  async solve(program: ConicProgram, options: ConicOptions = {}): Promise<ConicSolution> {
    refuseIfTooLarge(program);
    const real = toRealProgram(program);
    const { form, sourceRows } = toStandardForm(real.program);
    const run = new ScsIteration(form, program, {
      tolerance: options.tolerance ?? DEFAULT_TOLERANCE,
      maxIterations: options.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      budget: options.budget ?? new Budget(),
      onIteration: options.onIteration ?? (() => false),
    });

    let status: ConicStatus | undefined;
    if (this.settings.usePackage !== false && PackageEngine.accepts(form)) {
      this.name = 'scs-solver';
      status = await run.drive(await PackageEngine.create(form));
    }
    // The package gives up where there is a ray, since it cannot hand one back.
    if (status === undefined || status === 'numerical-failure') {
      this.name = 'scs';
      status = await run.drive(new SplittingEngine(form));
    }

    const { x, multipliers, ...summary } = run.outcome();
    const z = new Float64Array(sourceRows.length);
    sourceRows.forEach((row, k) => (z[row] = multipliers[form.zeroRows + k]));
    return real.recover({ status, x, y: multipliers.slice(0, form.zeroRows), z, ...summary });
  }
}

function refuseIfTooLarge({ cones, rows }: ConicProgram): void {
  const refuse = (what: string, limit: number): never => {
    throw new InputError(`${what} is beyond the limit of ${limit} for the solver scs: use ipm`);
  };
  for (const { kind, size } of cones) {
    if (kind !== 'symmetric' && kind !== 'hermitian') continue;
    const limit = LIMITS.scsBlockSize / (kind === 'hermitian' ? 2 : 1);
    if (size > limit) refuse(`a ${kind} block of ${size} rows`, limit);
  }
  const entries = rows.constant.length;
  if (entries > LIMITS.scsEntries) refuse(`a program with ${entries} entries in its cones`, LIMITS.scsEntries);
}
