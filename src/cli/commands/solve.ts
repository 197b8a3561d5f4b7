import type { Command } from 'commander';
import type { SolveOptions } from '../../api/options.js';
import { countCores } from '../../node/cores.js';
import { Delivery, type DeliveryFlags } from '../delivery.js';
import { loadInput } from '../input.js';
import * as options from '../options.js';
import { supervise } from '../run.js';

type Flags = SolveOptions & options.RunFlags & options.ModelFlags & DeliveryFlags;

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .summary('a local solution alone')
    .description('Finds a local solution. It need not be the global optimum: certify says how far it can be.')
    .argument('<FILE>', options.FILE_HELP)
    .addOption(options.timeLimitOption())
    .addOption(options.threadsOption('default: one for each core'))
    .addOption(options.solutionOption())
    .addOption(options.csvOption())
    .addOption(options.jsonOption())
    .action(run);
  options.addModelOptions(options.addLocalOptions(command));
}

async function run(file: string, flags: Flags): Promise<void> {
  const { form, starts, seed, threads = countCores() } = flags;
  const input = await loadInput(file, flags);
  const delivery = new Delivery(input, flags);
  const { solve } = await import('../../node/solve.js');
  const result = await supervise(file, flags, (run) => solve(input.problem, { ...run, form, starts, seed, threads }));
  await delivery.finish(result, result.status === 'feasible');
}
