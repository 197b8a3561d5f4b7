import type { Command } from 'commander';
import type { RelaxationOptions } from '../../api/options.js';
import { InputError } from '../../runtime/errors.js';
import { formatOf } from '../../runtime/files.js';
import { flagOf } from '../../runtime/flags.js';
import { loadInput } from '../input.js';
import * as options from '../options.js';
import { Outputs, writeFiles } from '../../node/outputs.js';
import { blaming } from '../run.js';
import { withRemarks } from '../summary.js';

type Flags = RelaxationOptions & options.ModelFlags & { readonly json?: boolean };

const OUT_HELP = '.pop, .dat, AMPL .mod or JuMP .jl for the problem; SDPA .dat-s or .cbf for its relaxation';

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .summary('write the problem or its relaxation for another tool')
    .description("Writes the problem, or its relaxation, for another tool. OUT's extension picks the format.")
    .argument('<FILE>', options.FILE_HELP)
    .argument('<OUT>', OUT_HELP)
    .addOption(options.jsonOption())
    .action(run);
  options.addModelOptions(options.addRelaxationOptions(command));
}

async function run(file: string, out: string, flags: Flags): Promise<void> {
  const { convert, FORMATS, holdsRelaxation } = await import('../../api/convert.js');
  const format = FORMATS.find((known) => known === formatOf(out));
  if (format === undefined) throw new InputError(`${out}: the name does not tell the format: expected ${OUT_HELP}`);
  const relaxation = options.relaxationOptionsOf(flags);
  const [given] = Object.entries(relaxation);
  if (given !== undefined && !holdsRelaxation(format)) {
    throw new InputError(`${out}: ${flagOf(given)} is for a relaxation, which is written as .dat-s or .cbf`);
  }
  const input = await loadInput(file, flags);
  new Outputs(input.files).reserve(out);
  const { text, ...remarks } = await blaming(file, () => convert(input.problem, format, relaxation));
  await writeFiles(new Map([[out, text]]));
  const headline = `wrote the ${holdsRelaxation(format) ? 'relaxation' : 'problem'} to ${out}`;
  process.stdout.write(
    `${flags.json ? JSON.stringify({ file: out, format, ...remarks }) : withRemarks([headline], remarks)}\n`,
  );
}
