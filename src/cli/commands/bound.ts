import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BoundOptions } from '../../api/options.js';
import { isReadySdp } from '../../formats/registry.js';
import { SDP_INPUTS } from '../../formats/wording.js';
import { countCores } from '../../node/cores.js';
import { readSource } from '../../node/read-file.js';
import type { Problem } from '../../problem/problem.js';
import { InputError } from '../../runtime/errors.js';
import { flagOf } from '../../runtime/flags.js';
import { Delivery, type DeliveryFlags } from '../delivery.js';
import { loadBoundInput } from '../input.js';
import * as options from '../options.js';
import { logIteration } from '../progress.js';
import { supervise } from '../run.js';
import { summarizeDryRun } from '../summary.js';

type Flags = Omit<BoundOptions, 'fromSolution'> & {
  readonly fromSolution?: string;
  readonly log?: boolean;
} & options.RunFlags &
  options.ModelFlags &
  DeliveryFlags;

export function addBound(program: Command): void {
  const command = program
    .command('bound')
    .summary('one relaxation, exactly as asked, and its bound')
    .description('Solves one relaxation, proves its bound, and extracts the global minimisers where it can.')
    .argument('<FILE>', `${options.FILE_HELP}; or ${SDP_INPUTS}`)
    .addOption(options.solverOption())
    .addOption(options.timeLimitOption())
    .addOption(options.threadsOption('default: one for each core'))
    .addOption(
      new Option('--dry-run', 'show the cliques, block sizes and memory needed; solve nothing').conflicts(
        'certificate',
      ),
    )
    .option('--tolerance <T>', "the conic solver's tolerance, such as 1e-5", parseTolerance)
    .option('--log', "print the conic solver's iterations on stderr")
    .option(
      '--from-solution <FILE>',
      "prove a bound from CSDP's or SDPA's solution of what convert wrote with the same options",
    )
    .addOption(options.certificateOption())
    .addOption(new Option('--identity <OUT>', 'write the sum-of-squares identity as text').conflicts('dryRun'))
    .addOption(options.jsonOption())
    .action(run);
  options.addModelOptions(options.addRelaxationOptions(command));
}

async function run(file: string, flags: Flags): Promise<void> {
  const { solver, dryRun, tolerance, threads = countCores() } = flags;
  if (isReadySdp(file)) refuseProblemFlags(file, flags);
  const input = await loadBoundInput(file, flags);
  const fromSolution = flags.fromSolution === undefined ? undefined : await readSource(flags.fromSolution);
  const delivery = new Delivery(
    { ...input, files: [...input.files, ...(fromSolution ? [fromSolution.file] : [])] },
    flags,
  );
  const onIteration = flags.log ? logIteration : undefined;
  const { bound } = await import('../../node/bound.js');
  const result = await supervise(file, flags, (run) =>
    bound(input.problem, {
      ...run,
      ...options.relaxationOptionsOf(flags),
      solver,
      dryRun,
      tolerance,
      threads,
      fromSolution,
      onIteration,
    }),
  );
  if (flags.identity !== undefined) {
    const text = (await import('../../report/identity.js')).identityText(input.problem as Problem, result);
    if (text !== null) delivery.attach(flags.identity, () => text);
    else
      Object.assign(result, {
        warnings: [...result.warnings, `There is no bound, so ${flags.identity} was not written.`],
      });
  }
  if (dryRun) await delivery.finish(result, true, summarizeDryRun);
  else await delivery.finish(result, ['optimal', 'bounded', 'infeasible'].includes(result.status));
}

function parseTolerance(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('Expected a number between 0 and 1, such as 1e-5.');
}

function refuseProblemFlags(file: string, flags: Flags): void {
  const { certificate, identity, fromSolution } = flags;
  const given = Object.entries({ ...options.relaxationOptionsOf(flags), certificate, identity, fromSolution }).find(
    ([, value]) => value !== undefined,
  );
  if (given !== undefined) {
    throw new InputError(`${file}: ${flagOf(given)} is for a polynomial problem, and this is a ready SDP`);
  }
}
