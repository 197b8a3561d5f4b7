import type { Command } from 'commander';
import { isProved } from '../../report/verdict.js';
import { Delivery } from '../delivery.js';
import { loadInput } from '../input.js';
import * as options from '../options.js';
import { readCertificateSource } from '../../node/read-file.js';
import { timed } from '../run.js';

type Flags = options.ModelFlags & options.ProofFlags & { readonly gap?: number; readonly json?: boolean };

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .summary('check a certificate in exact arithmetic, with no solver')
    .description(
      'Checks a certificate against the problem in FILE, in exact arithmetic and with no solver. ' +
        'Give the model options that the certificate was made with.',
    )
    .argument('<FILE>', options.FILE_HELP)
    .argument('<CERTIFICATE>', 'what --certificate wrote')
    .addOption(options.gapOption('call the stored point optimal within this gap'))
    .addOption(options.requireProofOption())
    .addOption(options.jsonOption())
    .action(run);
  options.addModelOptions(command);
}

async function run(file: string, certificateFile: string, flags: Flags): Promise<void> {
  const input = await loadInput(file, flags);
  const [{ verify }, { parseCertificate }, { text }] = await Promise.all([
    import('../../api/verify.js'),
    import('../../proof/format/encoding-schema.js'),
    readCertificateSource(certificateFile),
  ]);
  const certificate = parseCertificate(text, certificateFile);
  const result = await timed(file, () => verify(input.problem, certificate, { gap: flags.gap }));
  await new Delivery(input, flags).finish(result, flags.requireProof ? isProved(result) : result.verified);
}
