// The options that more than one command has, and the parsers of their values.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FLOW_LIMITS, OBJECTIVES, type ModelOptions } from '../formats/options.js';
import { PROBLEM_INPUTS } from '../formats/wording.js';
import { DEFAULT_GAP } from '../problem/gap.js';
import { ORDER_RULES } from '../relaxation/options.js';
import type { RelaxationOptions } from '../api/options.js';

export interface RunFlags {
  readonly json?: boolean;
  readonly timeLimit?: number;
  readonly threads?: number;
}

export interface ProofFlags {
  readonly requireProof?: boolean;
}

export type ModelFlags = ModelOptions;

export const FILE_HELP = PROBLEM_INPUTS;

const DECIMAL = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

const decimal = (text: string): number => (DECIMAL.test(text) ? Number(text) : NaN);

export function parseSeconds(text: string): number {
  if (decimal(text) > 0) return Number(text);
  throw new InvalidArgumentError('Expected a number of seconds above 0, such as 60 or 0.5.');
}

export function parseGap(text: string): number {
  const gap = text.endsWith('%') ? decimal(text.slice(0, -1).trimEnd()) / 100 : decimal(text);
  if (Number.isFinite(gap)) return gap;
  throw new InvalidArgumentError('Expected a percentage such as 0.1%, or a fraction such as 1e-3.');
}

export const wholeNumberFrom =
  (least: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };

/** A number, rules joined by `+`, or `auto`. */
export function parseOrder(text: string): number | string {
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  if (ORDER_RULES.test(text)) return text;
  throw new InvalidArgumentError("Expected a whole number, 1 or more, or a pattern with one, such as 'balance*=2'.");
}

const collectOrder = (text: string, earlier: readonly (number | string)[] = []): (number | string)[] => [
  ...earlier,
  parseOrder(text),
];

export const choice = (flag: string, description: string, choices: readonly string[]): Option =>
  new Option(flag, description).choices(choices);

export const jsonOption = (): Option => new Option('--json', 'print one JSON object, and nothing else, on stdout');

export const timeLimitOption = (remark = ''): Option =>
  new Option('--time-limit <S>', `wall seconds for the whole run${remark}`).argParser(parseSeconds);

export const threadsOption = (remark: string): Option =>
  new Option('--threads <N>', `the most threads to use (${remark})`).argParser(wholeNumberFrom(1));

export const gapOption = (description: string): Option =>
  new Option('--gap <G>', `${description}, as a percentage or a fraction (default: ${100 * DEFAULT_GAP}%)`).argParser(
    parseGap,
  );

export const requireProofOption = (): Option =>
  new Option('--require-proof', 'exit with 0 only if both sides of a closed gap, or infeasibility, are proved');

export const solverOption = (): Option =>
  choice('--solver <NAME>', 'the conic solver: interior point (the default) or first order', ['ipm', 'scs']);

export const certificateOption = (): Option =>
  new Option('--certificate <OUT>', 'write the proof; a name that ends in .gz is compressed');

export const solutionOption = (): Option =>
  new Option('--solution <OUT>', "write a solved MATPOWER case, or a folder with a scenario's solution files");

export const csvOption = (): Option => new Option('--csv <DIR>', "write the result's tables to this folder");

export const reportOption = (): Option => new Option('--report <OUT.html>', 'write one self-contained page');

export function addLocalOptions(command: Command): Command {
  return command
    .optionsGroup('Local solver:')
    .addOption(choice('--form <FORM>', 'the coordinates of complex variables', ['polar', 'rectangular']))
    .option('--starts <N>', 'how many starts to try; all but the first are random', wholeNumberFrom(1))
    .option('--seed <N>', 'the seed of the random starts', wholeNumberFrom(0));
}

export function addRelaxationOptions(command: Command): Command {
  command
    .optionsGroup('Relaxation:')
    .option(
      '--order <D>',
      "the order of all constraints, or with 'GLOB=D' of those whose names match; repeatable, the last match wins " +
        "(default: each constraint's lowest); on bound, auto chooses them round by round",
      collectOrder,
    )
    .addOption(
      choice('--hierarchy <KIND>', "complex (the default), or Lasserre's on the real form", ['complex', 'real']),
    )
    .addOption(choice('--cone <KIND>', 'psd (the default), or soc for the 2x2 minors alone', ['psd', 'soc']));
  return addBlockOptions(command);
}

export function addBlockOptions(command: Command): Command {
  return command
    .option('--dense', 'one clique of all variables: the textbook hierarchy')
    .option('--no-symmetry', 'do not split blocks by phase and sign symmetries')
    .option('--conjugate-block', 'add the block indexed by 1 and z_i conj(z_j) to cliques of order 2 or more')
    .option('--term-sparsity', 'split blocks by the monomials that occur: cheaper, and perhaps weaker')
    .option('--term-sparsity-steps <K>', 'term sparsity with K steps of its closure', wholeNumberFrom(1))
    .option('--full-ideal', 'multiply each equation by every monomial that the order has room for');
}

/** Those of the flags that shape a relaxation and that the user gave. */
export function relaxationOptionsOf(flags: RelaxationOptions): RelaxationOptions {
  const { order, hierarchy, dense, cone, conjugateBlock, termSparsity, termSparsitySteps, fullIdeal } = flags;
  const symmetry = flags.symmetry === false ? false : undefined;
  const entries = Object.entries({
    order,
    hierarchy,
    dense,
    cone,
    symmetry,
    conjugateBlock,
    termSparsity,
    termSparsitySteps,
    fullIdeal,
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function addModelOptions(command: Command): Command {
  return command
    .optionsGroup('Model of a MATPOWER case:')
    .addOption(choice('--objective <KIND>', 'minimise generation cost (the default) or losses', OBJECTIVES))
    .addOption(choice('--flow-limit <KIND>', 'what branch ratings limit; by default apparent power', FLOW_LIMITS))
    .option('--dclines', 'model the DC lines of the case')
    .option('--contingencies <FILE|n-1>', 'secure the dispatch against the outages in a file, or of each branch');
}
