import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Shard } from '../../bench/index.js';
import { DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT } from '../../bench/limits.js';
import { printBytes } from '../../report/numbers.js';
import * as options from '../options.js';
import type { BenchFlags } from '../sweep.js';

const TABLES = ['csv', 'markdown', 'latex', 'report'];
const SWEEP_FLAGS = [
  ...['orders', 'hierarchies', 'cones', 'solvers', 'timeLimit', 'memoryLimit', 'jobs', 'shard', 'slurm', 'shards'],
  ...['dense', 'symmetry', 'conjugateBlock', 'termSparsity', 'termSparsitySteps', 'fullIdeal'],
  ...['objective', 'flowLimit', 'dclines', 'contingencies'],
];

export function addBench(program: Command): void {
  const command = program
    .command('bench')
    .summary('cases x orders x solvers, as a table')
    .description(
      'Bounds every case with every combination of the lists, each in a process of its own. ' +
        'With --out, the same command resumes where it stopped.',
    )
    .argument('<FILE...>', "cases, folders of them, or quoted patterns such as 'pglib/**/*.m'")
    .option(
      '--orders <LIST>',
      "such as 1,2 or '1,flow*=2+voltage*=2,auto' (default: each constraint's lowest)",
      listOf(options.parseOrder),
    )
    .option('--hierarchies <LIST>', 'of complex (the default) and real', listOf(oneOf('complex', 'real')))
    .option('--cones <LIST>', 'of psd (the default) and soc', listOf(oneOf('psd', 'soc')))
    .option('--solvers <LIST>', 'of ipm (the default) and scs', listOf(oneOf('ipm', 'scs')))
    .option('--time-limit <S>', `wall seconds for each run (default: ${DEFAULT_TIME_LIMIT})`, options.parseSeconds)
    .option('--memory-limit <SIZE>', `for each run (default: ${printBytes(DEFAULT_MEMORY_LIMIT)})`, parseSize)
    .option('--jobs <N>', 'runs at once (default: one a core, as memory allows)', options.wholeNumberFrom(1))
    .action(async (names: string[], flags: BenchFlags) => (await import('../sweep.js')).runBench(names, flags));
  command
    .optionsGroup('Output:')
    .option('--out <FILE.jsonl>', 'append one line a run, and skip the runs that it holds')
    .option('--csv <OUT>', 'write the table as CSV')
    .option('--markdown <OUT>', 'write the table as Markdown')
    .option('--latex <OUT>', 'write the table as a LaTeX tabular')
    .addOption(options.reportOption())
    .addOption(options.jsonOption());
  command
    .optionsGroup('On a cluster:')
    .option('--shard <I/N>', 'make only part I of N of the runs', parseShard)
    .addOption(
      new Option('--slurm <SCRIPT>', 'run nothing: write a Slurm job array for the sweep; needs --out').conflicts([
        'shard',
        ...TABLES,
      ]),
    )
    .option('--shards <N>', 'the tasks of that array (default: one a run, up to 100)', options.wholeNumberFrom(1))
    .addOption(new Option('--merge', 'run nothing: FILE... are results files, to be joined').conflicts(SWEEP_FLAGS));
  options.addModelOptions(options.addBlockOptions(command.optionsGroup('Relaxation:')));
}

/** A flag that is given again adds to its list. A comma in square brackets belongs to a name. */
const listOf =
  <Item>(parse: (text: string) => Item) =>
  (text: string, earlier: readonly Item[] = []): Item[] => [
    ...earlier,
    ...text.split(/,(?![^[]*\])/).map((item) => parse(item.trim())),
  ];

const oneOf =
  (...choices: string[]) =>
  (text: string): string => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Expected ${choices.join(', ')}, or both with a comma between.`);
  };

function parseSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([MGT])(?:i?B)?$/i.exec(text) ?? [];
  if (Number(amount) > 0) return Math.ceil(Number(amount) * 1024 ** (2 + 'MGT'.indexOf(unit.toUpperCase())));
  throw new InvalidArgumentError('Expected a size with its unit, such as 500M or 4G.');
}

function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}
