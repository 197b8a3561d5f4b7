import * as v from 'valibot';
import { FLOW_LIMITS, OBJECTIVES } from '../formats/options.js';
import { ORDER_RULES } from '../relaxation/options.js';
import { InputError } from '../runtime/errors.js';
import { DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT } from './limits.js';
import type { BenchRow, Settings } from './row.js';

/** Part `index` of a sweep that is split into `count`. The first is 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Every case is run with every combination of the four lists. */
export interface SweepOptions extends Settings {
  /** Each a number, rules joined by `+`, or `auto`. By default one run, with each constraint at its lowest order. */
  readonly orders?: readonly (number | string)[];
  readonly hierarchies?: readonly ('complex' | 'real')[];
  readonly cones?: readonly ('psd' | 'soc')[];
  readonly solvers?: readonly ('ipm' | 'scs')[];
  /** Wall seconds for each run. */
  readonly timeLimit?: number;
  /** Resident bytes for each run. */
  readonly memoryLimit?: number;
  /** How many runs go at once. */
  readonly jobs?: number;
  /** The results file. The runs that it holds are not made again. */
  readonly out?: string;
}

export interface BenchOptions extends SweepOptions {
  readonly shard?: Shard;
  /** Ends the runs under way, which leave no row. */
  readonly signal?: AbortSignal;
  /** Called for each new row; `done` counts the rows of earlier calls too. */
  readonly onRow?: (row: BenchRow, progress: { done: number; total: number }) => void;
}

export const wholeNumber = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const positive = v.pipe(v.number(), v.finite(), v.gtValue(0));
const listOf = <Item extends v.GenericSchema>(item: Item): v.GenericSchema =>
  v.optional(v.pipe(v.array(item), v.nonEmpty('expected a list that is not empty')));

export const SWEEP_SCHEMA = {
  orders: listOf(
    v.union([
      wholeNumber,
      v.pipe(v.string(), v.regex(ORDER_RULES, "expected a number, 'auto' or rules such as 'flow*=2+voltage*=2'")),
    ]),
  ),
  hierarchies: listOf(v.picklist(['complex', 'real'])),
  cones: listOf(v.picklist(['psd', 'soc'])),
  solvers: listOf(v.picklist(['ipm', 'scs'])),
  dense: v.optional(v.boolean()),
  symmetry: v.optional(v.boolean()),
  conjugateBlock: v.optional(v.boolean()),
  termSparsity: v.optional(v.boolean()),
  termSparsitySteps: v.optional(wholeNumber),
  fullIdeal: v.optional(v.boolean()),
  objective: v.optional(v.picklist(OBJECTIVES)),
  flowLimit: v.optional(v.picklist(FLOW_LIMITS)),
  dclines: v.optional(v.boolean()),
  contingencies: v.optional(v.string()),
  timeLimit: v.optional(positive),
  memoryLimit: v.optional(positive),
  jobs: v.optional(wholeNumber),
  out: v.optional(v.string()),
};

export const BENCH_SCHEMA = {
  ...SWEEP_SCHEMA,
  shard: v.optional(
    v.pipe(
      v.strictObject({ index: wholeNumber, count: wholeNumber }),
      v.check(({ index, count }) => index <= count, 'its index is above its count'),
    ),
  ),
  signal: v.optional(v.instance(AbortSignal)),
  onRow: v.optional(v.function()),
};

export function checkOptions(options: object, schema: v.ObjectEntries): void {
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(schema, name));
  if (unknown !== undefined) {
    throw new InputError(`unknown option ${unknown}; the options are ${Object.keys(schema).join(', ')}`);
  }
  const [issue] = v.safeParse(v.object(schema), options).issues ?? [];
  if (issue !== undefined) throw new InputError(`the option ${v.getDotPath(issue)} is wrong: ${issue.message}`);
}

export const limitsOf = (options: SweepOptions): BenchRow['limits'] => ({
  seconds: options.timeLimit ?? DEFAULT_TIME_LIMIT,
  bytes: options.memoryLimit ?? DEFAULT_MEMORY_LIMIT,
});

const DEFAULT_SETTINGS: Required<Record<keyof Settings, unknown>> = {
  dense: false,
  symmetry: true,
  conjugateBlock: false,
  termSparsity: false,
  termSparsitySteps: undefined,
  fullIdeal: false,
  objective: 'cost',
  flowLimit: 'power',
  dclines: false,
  contingencies: undefined,
};

/** The settings that differ from the defaults, always in one order: runs are told apart by them. */
export function settingsOf(options: Settings): Settings {
  const names = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];
  const given = names.filter((name) => options[name] !== undefined && options[name] !== DEFAULT_SETTINGS[name]);
  return Object.fromEntries(given.map((name) => [name, options[name]]));
}
