// What `polycert bench` does with its flags: a sweep, a merge, or a job script.
import { findCases, matchesOf } from '../bench/cases.js';
import * as library from '../bench/index.js';
import { inputsOf } from '../bench/plan.js';
import { quote } from '../bench/slurm.js';
import { InputError } from '../runtime/errors.js';
import { EXIT } from './exit.js';
import { printResult } from './failure.js';
import { Outputs, writeFiles } from '../node/outputs.js';
import { eraseProgress, showLine } from './progress.js';
import { stopSignal } from './run.js';

export interface BenchFlags extends library.SweepOptions, Partial<Record<Product, string>> {
  readonly json?: boolean;
  readonly shard?: library.Shard;
  readonly slurm?: string;
  readonly shards?: number;
  readonly merge?: boolean;
}

type Product = 'csv' | 'markdown' | 'latex' | 'report';

export async function runBench(names: readonly string[], flags: BenchFlags): Promise<void> {
  const { json, slurm, shards, shard, merge, csv, markdown, latex, report, ...sweep } = flags;
  if (shards !== undefined && slurm === undefined) throw new InputError('--shards goes with --slurm; try --shard I/N');
  const products = Object.entries({ csv, markdown, latex, report }).filter(([, path]) => path !== undefined);
  const paths = merge ? names.flatMap(matchesOf) : findCases(names);
  // A pattern that names the shards may well match the merged file too.
  const outputs = new Outputs(merge ? paths.filter((path) => path !== sweep.out) : inputsOf(paths, sweep));
  for (const path of [sweep.out, slurm, csv, markdown, latex, report]) if (path !== undefined) outputs.reserve(path);
  if (slurm !== undefined) return writeJob(paths, { ...sweep, shards }, slurm, json);

  const result = merge
    ? { rows: library.mergeResults(paths, sweep.out), resumed: 0, pending: 0 }
    : await library.bench(paths, { ...sweep, shard, signal: stopSignal(), onRow: showRow });
  eraseProgress();
  try {
    const texts = new Map<string, string>();
    for (const [product, path] of products) texts.set(path!, await render(result.rows, product as Product));
    await writeFiles(texts);
    process.exitCode = result.pending === 0 ? EXIT.done : EXIT.unfinished;
  } finally {
    printResult(json ? JSON.stringify(result) : (library.benchTable(result.rows) + tally(result, flags)).trimEnd());
  }
}

const render = (rows: readonly library.BenchRow[], product: Product): string | Promise<string> =>
  product === 'report' ? library.benchReport(rows) : library.benchTable(rows, product);

const showRow: library.BenchOptions['onRow'] = ({ file }, { done, total }) =>
  showLine(`${done} of ${total} runs   ${file}`);

function tally({ rows, resumed, pending }: library.BenchResult, { out }: BenchFlags): string {
  const unfinished = rows.filter(({ outcome }) => outcome !== 'finished').length;
  const parts = [
    `${rows.length} ${rows.length === 1 ? 'run' : 'runs'}`,
    resumed > 0 && `${resumed} of them from ${out}`,
    unfinished > 0 && `${unfinished} refused or stopped`,
    pending > 0 && `interrupted with ${pending} to go${out === undefined ? '' : ': the same command resumes'}`,
  ];
  return `\n${parts.filter(Boolean).join('; ')}\n`;
}

async function writeJob(
  cases: readonly string[],
  { out, ...options }: Partial<library.SlurmOptions>,
  path: string,
  json: boolean | undefined,
): Promise<void> {
  if (out === undefined) throw new InputError("--slurm needs --out, after which the shards' files are named");
  const { script, runs, files, notes } = library.slurmJob(cases, { ...options, out });
  await writeFiles(new Map([[path, script]]));
  const pattern = files[0].split(/(?<=\.)1(?=-of-\d+(?:\.[^.]*)?$)/).map(quote);
  const lines = [
    `${path}: ${runs} runs in ${files.length} shards. Submit it, and merge the results when it has ended:`,
    `  sbatch ${quote(path)}`,
    `  polycert bench --merge ${pattern.join('*')} --out ${quote(out)}`,
    ...notes.map((note) => `note: ${note}`),
  ];
  printResult(json ? JSON.stringify({ script: path, runs, files, notes }) : lines.join('\n'));
}
