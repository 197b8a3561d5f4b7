import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { inputLabels } from '../formats/wording.js';
import { addBench } from './commands/bench.js';
import { addBound } from './commands/bound.js';
import { addCertify } from './commands/certify.js';
import { addCheck } from './commands/check.js';
import { addConvert } from './commands/convert.js';
import { addSolve } from './commands/solve.js';
import { addVerify } from './commands/verify.js';

const [CASES, PROBLEMS, SDPS] = (['case', 'problem', 'sdp'] as const).map((held) => inputLabels(held).join(', '));

const EPILOGUE = `
FILE is a MATPOWER case (${CASES}), a polynomial problem (${PROBLEMS}) or a
Grid Optimization scenario folder. bound also takes an SDP (${SDPS}).

polycert STUB -AMPL [key=value ...] solves STUB.nl for AMPL, Pyomo or JuMP.

Exit status: 0 when the command did its job; 1 when it ended without that, its
result still printed; 2 for bad usage or input.

Examples:
  polycert certify case118.m --gap 0.01% --certificate proof.json.gz
  polycert verify case118.m proof.json.gz
  polycert bound problem.pop --order 2
  polycert bench cases/ --orders 1,2 --out results.jsonl --report results.html
  polycert certify --help`;

/** The commands load the solvers and readers only when they run, which keeps the start short. */
export function createProgram(): Command {
  const program = new Command('polycert')
    .description('Polynomial optimisation and AC optimal power flow: a local solution, a proved bound, and the gap.')
    .version(manifest.version)
    .addHelpText('after', EPILOGUE)
    // A suggestion stays on the line of its error.
    .configureOutput({ outputError: (message, write) => write(message.replace('\n(Did', ' (did')) })
    .exitOverride();
  for (const add of [addCertify, addCheck, addBound, addSolve, addVerify, addBench, addConvert]) add(program);
  return program;
}
