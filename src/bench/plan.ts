import { outageListOf } from '../formats/options.js';
import { isReadySdp } from '../formats/registry.js';
import { digestOf, filesOf } from './cases.js';
import { limitsOf, settingsOf, type Shard, type SweepOptions } from './options.js';
import type { BenchTask } from './row.js';

type Variant = Pick<BenchTask, 'order' | 'hierarchy' | 'cone' | 'solver'>;

const WHOLE: Shard = { index: 1, count: 1 };

/** The runs of a sweep, or of one shard of it, case by case. */
export function planRuns(cases: readonly string[], options: SweepOptions, shard = WHOLE): BenchTask[] {
  const [settings, limits] = [settingsOf(options), limitsOf(options)];
  return cases.flatMap((file, caseNumber) => {
    const variants = variantsOf(file, options).filter(
      (_, variantNumber) => turnOf(caseNumber, variantNumber, cases.length) % shard.count === shard.index - 1,
    );
    if (variants.length === 0) return [];
    const sha256 = digestOf(inputsOf([file], options));
    return variants.map((variant) => ({ file, ...variant, settings, limits, sha256 }));
  });
}

/** Every file that the runs of these cases read. */
export function inputsOf(cases: readonly string[], options: SweepOptions): string[] {
  const list = outageListOf(options);
  return [...cases.flatMap(filesOf), ...(list === undefined ? [] : [list])];
}

/** Runs are dealt along the diagonals, so that no shard is left with all of a large case or all of a high order. */
const turnOf = (caseNumber: number, variantNumber: number, cases: number): number =>
  variantNumber * cases + ((caseNumber + variantNumber) % cases);

function variantsOf(file: string, options: SweepOptions): Variant[] {
  const { orders = [null], hierarchies = ['complex'], cones = ['psd'], solvers = ['ipm'] } = options;
  if (isReadySdp(file)) {
    return distinct(solvers).map((solver) => ({ order: null, hierarchy: null, cone: null, solver }));
  }
  return distinct<BenchTask['order']>(orders).flatMap((order) =>
    distinct(hierarchies).flatMap((hierarchy) =>
      distinct(cones).flatMap((cone) => distinct(solvers).map((solver) => ({ order, hierarchy, cone, solver }))),
    ),
  );
}

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];
