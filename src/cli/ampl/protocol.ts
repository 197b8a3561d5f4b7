// `polycert STUB -AMPL`: how AMPL, Pyomo and JuMP call a solver.
import manifest from '../../../package.json' with { type: 'json' };
import { stubOf } from '../../formats/nl/files.js';
import { openNl, type Header } from '../../formats/nl/header.js';
import { writeSol, type SolverAnswer } from '../../formats/nl/sol-writer.js';
import { certify } from '../../node/certify.js';
import { countCores } from '../../node/cores.js';
import { Outputs, writeFiles } from '../../node/outputs.js';
import { DISK } from '../../node/read-file.js';
import { InputError } from '../../runtime/errors.js';
import { printResult, reportFailure } from '../failure.js';
import { loadInput } from '../input.js';
import { supervise } from '../run.js';
import { summarize } from '../summary.js';
import { answerOf, CODES } from './answer.js';
import { readSettings } from './keywords.js';

/** Once the header is read, every outcome is a .sol file and the exit status 0: after any other, callers look for none. */
export async function answerAmpl([given, ...words]: readonly string[]): Promise<void> {
  if (given === undefined) throw new InputError('-AMPL needs a model: polycert STUB -AMPL [key=value ...]');
  const stub = stubOf(given);
  const [file, out] = [stub === given ? `${stub}.nl` : given, `${stub}.sol`];
  const { header } = openNl(await DISK.bytes(file), file);
  const outputs = new Outputs([file]);
  outputs.reserve(out);
  const answer = await solve(file, header, words, outputs).catch(failure);
  const [first, ...rest] = answer.message;
  const message = [`polycert ${manifest.version}: ${first}`, ...rest];
  await writeFiles(new Map([[out, writeSol(header, { ...answer, message })]]));
  printResult(message.join('\n'));
}

async function solve(file: string, header: Header, words: readonly string[], outputs: Outputs): Promise<SolverAnswer> {
  const settings = readSettings(process.env.polycert_options ?? '', words);
  const { gap, maxOrder, solver, starts, seed, threads = countCores(), certificate, outlev } = settings;
  if (certificate !== undefined) outputs.reserve(certificate);
  const { problem } = await loadInput(file, {});
  const result = await supervise(file, settings, (run) =>
    certify(problem, { ...run, gap, maxOrder, solver, starts, seed, threads }),
  );
  if (outlev) printResult(summarize(result, problem));
  const answer = answerOf(result, problem, header);
  if (certificate === undefined) return answer;
  if (result.certificate === null) {
    return { ...answer, message: [...answer.message, `Nothing was proved, so ${certificate} was not written.`] };
  }
  await writeFiles(new Map([[certificate, `${JSON.stringify(result.certificate)}\n`]]));
  return answer;
}

function failure(error: unknown): SolverAnswer {
  if (error instanceof InputError) return { message: [error.message], code: CODES.refused };
  reportFailure(error);
  return { message: [`internal error: ${error instanceof Error ? error.message : error}`], code: CODES.fault };
}
