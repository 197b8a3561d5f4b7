import { format, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as v from 'valibot';
import { findCases } from './cases.js';
import { deadlineFor } from './limits.js';
import { checkOptions, limitsOf, settingsOf, SWEEP_SCHEMA, wholeNumber, type SweepOptions } from './options.js';
import { planRuns } from './plan.js';
import { flagOf } from '../runtime/flags.js';

export interface SlurmOptions extends SweepOptions {
  /** Shard I of N writes `NAME.I-of-N.jsonl` beside this `NAME.jsonl`. */
  readonly out: string;
  /** How many tasks the array has. By default one a run, up to 100. */
  readonly shards?: number;
}

export interface SlurmJob {
  /** For `sbatch`. It names this Node, this polycert and this folder, which the cluster's nodes must share. */
  readonly script: string;
  readonly runs: number;
  /** The results file of each shard, for `mergeResults`. */
  readonly files: readonly string[];
  readonly notes: readonly string[];
}

const SLURM_SCHEMA = { ...SWEEP_SCHEMA, out: v.string(), shards: v.optional(wholeNumber) };
const COMMAND = fileURLToPath(new URL('./cli.js', import.meta.url));
const MOST_DEFAULT_SHARDS = 100;
/** The highest index of a task under Slurm's default MaxArraySize of 1001. */
const USUAL_ARRAY_LIMIT = 1000;

/** For the process that watches the runs. */
const SPARE_MEBIBYTES = 256;
const SPARE_MINUTES = 1;

/** The job array that makes a sweep, one shard a task. Submitted again, it resumes. */
export function slurmJob(names: string | readonly string[], options: SlurmOptions): SlurmJob {
  checkOptions(options, SLURM_SCHEMA);
  const cases = findCases([names].flat());
  const runs = planRuns(cases, options).length;
  const shards = Math.min(runs, options.shards ?? MOST_DEFAULT_SHARDS);
  const { dir, name, ext } = parse(options.out);
  const [before, after] = [format({ dir, base: `${name}.` }), `-of-${shards}${ext}`];
  const command = [
    `exec ${quote(process.execPath)} ${quote(COMMAND)} bench`,
    ...flagsOf(options).map(quote),
    `--shard="$SLURM_ARRAY_TASK_ID/${shards}"`,
    `--out=${quote(before)}"$SLURM_ARRAY_TASK_ID"${quote(after)}`,
    '--',
    ...cases.map(quote),
  ];
  const script = [
    '#!/bin/sh',
    ...directives(options, shards, Math.ceil(runs / shards)).map((directive) => `#SBATCH ${directive}`),
    'set -eu',
    `cd ${quote(process.cwd())}`,
    `${command.join(' \\\n  ')}\n`,
  ].join('\n');
  const files = Array.from({ length: shards }, (_, index) => `${before}${index + 1}${after}`);
  const note =
    `the array has ${shards} tasks, and by default Slurm refuses more than 1,000: ` +
    'check MaxArraySize with `scontrol show config`, or ask for fewer shards';
  return { script, runs, files, notes: shards > USUAL_ARRAY_LIMIT ? [note] : [] };
}

/** No name of the user's goes here: Slurm reads these lines by rules of its own, and expands `%`. */
function directives(options: SweepOptions, shards: number, runsEach: number): string[] {
  const { jobs = 1 } = options;
  const { seconds, bytes } = limitsOf(options);
  return [
    '--job-name=polycert',
    `--array=1-${shards}`,
    `--cpus-per-task=${jobs}`,
    `--mem=${Math.ceil((jobs * bytes) / 2 ** 20) + SPARE_MEBIBYTES}M`,
    `--time=${Math.ceil((Math.ceil(runsEach / jobs) * deadlineFor(seconds)) / 60) + SPARE_MINUTES}`,
    '--output=polycert-%A_%a.log',
  ];
}

function flagsOf(options: SweepOptions): string[] {
  const { orders, hierarchies, cones, solvers, jobs = 1 } = options;
  const { seconds: timeLimit, bytes } = limitsOf(options);
  const memoryLimit = `${bytes / 2 ** 20}M`;
  return Object.entries({ orders, hierarchies, cones, solvers, ...settingsOf(options), timeLimit, memoryLimit, jobs })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => flagOf([name, value]) + (typeof value === 'boolean' ? '' : `=${value}`));
}

/** One word of a POSIX shell, in which nothing is expanded. */
export const quote = (word: string): string =>
  /^[\w./,=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
