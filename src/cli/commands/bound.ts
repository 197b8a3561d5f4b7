import { Option, type Command } from 'commander';
import type { BoundOptions } from '../../api/options.js';
import { isReadySdp } from '../../formats/registry.js';
import { SDP_INPUTS } from '../../formats/wording.js';
import { InputError } from '../../runtime/errors.js';
import { flagOf } from '../../runtime/flags.js';
import { Delivery, type DeliveryFlags } from '../delivery.js';
import { loadBoundInput } from '../input.js';
import * as options from '../options.js';
import { supervise } from '../run.js';
import { summarizeDryRun } from '../summary.js';

type Flags = BoundOptions & options.RunFlags & options.ModelFlags & DeliveryFlags;

export function addBound(program: Command): void {
  const command = program
    .command('bound')
    .summary('one relaxation, exactly as asked, and its bound')
    .description('Solves one relaxation, proves its bound, and extracts the global minimisers where it can.')
    .argument('<FILE>', `${options.FILE_HELP}; or ${SDP_INPUTS}`)
    .addOption(options.solverOption())
    .addOption(options.timeLimitOption())
    .addOption(options.threadsOption('one relaxation needs one'))
    .addOption(
      new Option('--dry-run', 'show the cliques, block sizes and memory needed; solve nothing').conflicts(
        'certificate',
      ),
    )
    .addOption(options.certificateOption())
    .addOption(options.jsonOption())
    .action(run);
  options.addModelOptions(options.addRelaxationOptions(command));
}

async function run(file: string, flags: Flags): Promise<void> {
  const { solver, dryRun } = flags;
  if (isReadySdp(file)) refuseProblemFlags(file, flags);
  const input = await loadBoundInput(file, flags);
  const delivery = new Delivery(input, flags);
  const { bound } = await import('../../api/index.js');
  const result = await supervise(file, flags, (run) =>
    bound(input.problem, { ...run, ...options.relaxationOptionsOf(flags), solver, dryRun }),
  );
  if (dryRun) await delivery.finish(result, true, summarizeDryRun);
  else await delivery.finish(result, ['optimal', 'bounded', 'infeasible'].includes(result.status));
}

function refuseProblemFlags(file: string, flags: Flags): void {
  const given = Object.entries({ ...options.relaxationOptionsOf(flags), certificate: flags.certificate }).find(
    ([, value]) => value !== undefined,
  );
  if (given !== undefined) {
    throw new InputError(`${file}: ${flagOf(given)} is for a polynomial problem, and this is a ready SDP`);
  }
}
