import type { Command } from 'commander';
import { SOLUTION_EXTENSIONS } from '../../formats/solutions/registry.js';
import { DISK } from '../../node/read-file.js';
import { FILE_HELP } from '../options.js';
import { addCertifyOptions, loadForSearch, search, type CertifyFlags } from './certify.js';

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('judge your own solution: optimal, suboptimal or infeasible')
    .description(
      'Judges a solution from another tool, and stops as soon as the verdict is known. Missing digits and ' +
        'quantities are completed first. Exits with 0 for optimal alone.',
    )
    .argument('<FILE>', FILE_HELP)
    .argument('[SOLUTION...]', `${SOLUTION_EXTENSIONS}; by default, the dispatch in FILE`)
    .action(run);
  addCertifyOptions(command, 'optimal means within this gap of the bound');
}

async function run(file: string, paths: string[], flags: CertifyFlags): Promise<void> {
  const input = await loadForSearch(file, flags);
  const [{ readSolution }, { LoadedSolution }, { check }, { summarizeCheck }] = await Promise.all([
    import('../../formats/solutions/read.js'),
    import('../../api/check.js'),
    import('../../node/check.js'),
    import('../summary.js'),
  ]);
  const { solution, files } = await readSolution(paths, DISK, input.problem);
  const given = paths.length === 0 ? undefined : new LoadedSolution(solution);
  const { result, delivery } = await search(file, { ...input, files: [...input.files, ...files] }, flags, (options) =>
    check(input.problem, given, options),
  );
  const { verdict, pointVerified } = result.stored;
  await delivery.finish(result, verdict === 'optimal' && (pointVerified || !flags.requireProof), summarizeCheck);
}
