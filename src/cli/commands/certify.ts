import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { CertifyResult } from '../../api/certify.js';
import type { CertifyOptions } from '../../api/options.js';
import type { Input } from '../../formats/read.js';
import { countCores } from '../../node/cores.js';
import { readCertificateSource } from '../../node/read-file.js';
import { startSpareThread } from '../../node/thread.js';
import type { Problem } from '../../problem/problem.js';
import { isProved } from '../../report/verdict.js';
import { Delivery, type DeliveryFlags } from '../delivery.js';
import { loadInput } from '../input.js';
import * as options from '../options.js';
import { supervise } from '../run.js';

export type CertifyFlags = Omit<CertifyOptions, 'secondsPerProofByte' | 'from' | 'fromName'> & {
  readonly from?: string;
} & options.RunFlags &
  options.ProofFlags &
  options.ModelFlags &
  DeliveryFlags;

/** A case of about 300 buses. */
const BYTES_WORTH_A_THREAD = 120_000;

export function addCertify(program: Command): void {
  const command = program
    .command('certify')
    .summary('a local solution, a proved bound, and the gap between them')
    .description(
      'Finds a local solution and a proved bound, and strengthens the bound until the gap closes. ' +
        'Ctrl-C prints the best result so far.',
    )
    .argument('<FILE>', options.FILE_HELP)
    .action(run);
  addCertifyOptions(command, 'stop at this gap');
}

export function addCertifyOptions(command: Command, gapHelp: string): void {
  command
    .addOption(options.gapOption(gapHelp))
    .addOption(options.timeLimitOption(' (default: the first bound, then 60 s of strengthening)'))
    .option(
      '--max-order <D>',
      'the highest order to use; 1 stops after the first relaxation',
      options.wholeNumberFrom(1),
    )
    .option('--from <CERTIFICATE>', 'check an earlier proof of this problem, and go on from it')
    .addOption(options.requireProofOption())
    .addOption(options.solverOption())
    .addOption(options.threadsOption('default: one for each core'))
    .addOption(options.certificateOption())
    .addOption(options.solutionOption())
    .addOption(options.reportOption())
    .addOption(options.csvOption())
    .addOption(options.jsonOption());
  options.addModelOptions(options.addLocalOptions(command));
}

async function run(file: string, flags: CertifyFlags): Promise<void> {
  const input = await loadForSearch(file, flags);
  const { certify } = await import('../../node/certify.js');
  const { result, delivery } = await search(file, input, flags, (settings) => certify(input.problem, settings));
  await delivery.finish(result, isProved(result) || (result.status === 'optimal' && !flags.requireProof));
}

/** A thread starts while a large input is read. */
export function loadForSearch(file: string, flags: CertifyFlags): Promise<Input<Problem>> {
  const { threads = countCores() } = flags;
  if (threads > 1 && countCores() > 1 && sizeOf(file) >= BYTES_WORTH_A_THREAD) startSpareThread();
  return loadInput(file, flags);
}

/** Runs `certify` or `check` as the flags say, and readies the files that they name. */
export async function search<Found extends CertifyResult>(
  file: string,
  input: Input<Problem>,
  flags: CertifyFlags,
  work: (settings: CertifyOptions) => Promise<Found>,
): Promise<{ result: Found; delivery: Delivery }> {
  const { gap, maxOrder, solver, form, starts, seed, threads = countCores(), from: fromName } = flags;
  const from = fromName === undefined ? undefined : await readCertificate(fromName);
  // A new certificate proves all that the earlier one did, so it alone may take that one's place.
  const earlierFiles = fromName === undefined || fromName === flags.certificate ? [] : [fromName];
  const delivery = new Delivery({ ...input, files: [...input.files, ...earlierFiles] }, flags);
  const { secondsPerProofByte } = delivery;
  const result = await supervise(file, flags, (run) =>
    work({ ...run, gap, maxOrder, solver, form, starts, seed, threads, from, fromName, secondsPerProofByte }),
  );
  if (flags.report !== undefined) {
    const { report } = await import('../../report/index.js');
    delivery.attach(flags.report, () => report(input.problem, result, basename(file)));
  }
  return { result, delivery };
}

async function readCertificate(file: string): Promise<CertifyOptions['from']> {
  const [{ parseCertificate }, { text }] = await Promise.all([
    import('../../proof/format/encoding-schema.js'),
    readCertificateSource(file),
  ]);
  return parseCertificate(text, file);
}

/** 0 if there is no such file, which is for the reader to say. */
function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}
