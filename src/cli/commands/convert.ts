import type { Command } from 'commander';
import type { Conversion, Format } from '../../api/convert.js';
import type { RelaxationOptions } from '../../api/options.js';
import { CASE_OUTPUT, outputFormatOf } from '../../formats/registry.js';
import { OUTPUTS, RELAXATION_EXTENSIONS } from '../../formats/wording.js';
import { InputError } from '../../runtime/errors.js';
import { blaming, formatOf } from '../../runtime/files.js';
import { flagOf } from '../../runtime/flags.js';
import { printResult } from '../failure.js';
import { loadInput } from '../input.js';
import * as options from '../options.js';
import { Outputs, writeFiles } from '../../node/outputs.js';
import { withRemarks } from '../summary.js';

type Flags = RelaxationOptions & options.ModelFlags & { readonly json?: boolean };

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .summary('write the problem or its relaxation for another tool')
    .description("Writes the problem, or its relaxation, for another tool. OUT's extension picks the format.")
    .argument('<FILE>', options.FILE_HELP)
    .argument('<OUT>', OUTPUTS)
    .addOption(options.jsonOption())
    .action(run);
  options.addModelOptions(options.addRelaxationOptions(command));
}

async function run(file: string, out: string, flags: Flags): Promise<void> {
  const isCase = formatOf(out) === CASE_OUTPUT;
  const known = isCase ? ({ extension: CASE_OUTPUT, holds: 'network' } as const) : outputFormatOf(out);
  if (known === undefined) throw new InputError(`${out}: the name does not tell the format: expected ${OUTPUTS}`);
  const { extension: format, holds } = known;
  const relaxation = options.relaxationOptionsOf(flags);
  const [given] = Object.entries(relaxation);
  if (given !== undefined && holds !== 'relaxation') {
    throw new InputError(`${out}: ${flagOf(given)} is for a relaxation, which is written as ${RELAXATION_EXTENSIONS}`);
  }
  const { text, ...remarks } =
    format === CASE_OUTPUT ? await asCase(file, out, flags) : await asProblem(file, out, format, flags);
  await writeFiles(new Map([[out, text]]));
  const headline = `wrote the ${holds} to ${out}`;
  printResult(flags.json ? JSON.stringify({ file: out, format, ...remarks }) : withRemarks([headline], remarks));
}

async function asProblem(file: string, out: string, format: Format, flags: Flags): Promise<Conversion> {
  const input = await loadInput(file, flags);
  new Outputs(input.files).reserve(out);
  const { convert } = await import('../../api/convert.js');
  return blaming(file, () => convert(input.problem, format, options.relaxationOptionsOf(flags)));
}

async function asCase(file: string, out: string, flags: Flags): Promise<Conversion> {
  const { files, ...conversion } = await (await import('./convert-case.js')).convertToCase(file, out, flags);
  new Outputs(files).reserve(out);
  return conversion;
}
