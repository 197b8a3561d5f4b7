// The cases of PGLib-OPF, with the reference values of its own BASELINE.md.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath } from './data.js';
import { reportSkip, Unavailable, UsageError } from './errors.js';
import { relativeError } from './statistics.js';

/** The baseline gives costs to five digits, and gaps in percent to two decimals. */
export const COST_ROUNDING = 5e-5;
export const GAP_ROUNDING = 5e-5;

/** The networks above 1,354 buses that are measured. The library has many more, of up to 78,484 buses. */
const LARGE =
  /^(1888_rte|1951_rte|2000_goc|2312_goc|2383wp_k|2869_pegase|3012wp_k|4917_goc|6468_rte|6515_rte|10000_goc)$/;

function baselineRows(folder) {
  const file = join(folder, 'BASELINE.md');
  if (!existsSync(file)) throw new UsageError(`${folder} is not a clone of PGLib-OPF: it has no BASELINE.md`);
  const lines = readFileSync(file, 'utf8').split('\n');
  const cellsOf = (line) => line.split('|').map((cell) => cell.replace(/[*\\]/g, '').trim());
  const header = cellsOf(lines.find((line) => line.includes('Case Name')) ?? '');
  const columns = ['Case Name', 'Nodes', 'AC ($/h)', 'SOC Gap (%)'].map((title) => {
    if (!header.includes(title)) throw new UsageError(`${file} has no column "${title}"`);
    return header.indexOf(title);
  });
  return lines.filter((line) => /^\|\s*pglib_opf_/.test(line)).map((line) => columns.map((at) => cellsOf(line)[at]));
}

function pglibFolder({ pglib }) {
  if (pglib) return pglib;
  if (!process.env.POLYCERT_DATA) throw new Unavailable('name a clone of PGLib-OPF with --pglib');
  return dataPath('pglib');
}

/**
 * The selected cases in a range of sizes, each with its `name`, `path`, `buses`, Ipopt's `cost` and the `socGap` as a
 * fraction. `typical` leaves out the stressed variants, which a clone keeps in api/ and sad/.
 */
export function pglibCases(settings, range, { typical = false } = {}) {
  const folder = pglibFolder(settings);
  const [fewest, most] = settings.buses ?? range;
  const cases = baselineRows(folder).map(([stem, buses, cost, socGap]) => {
    const [, variant = ''] = stem.split('__');
    const path = [variant, ''].map((subfolder) => join(folder, subfolder, `${stem}.m`)).find(existsSync);
    const name = stem.replace('pglib_opf_case', '');
    return { name, stem, variant, path, buses: +buses, cost: +cost, socGap: socGap / 100 };
  });
  const isWanted = ({ name, variant, buses }) =>
    buses >= fewest && buses <= most && !(typical && variant) && (settings.buses || buses <= 1354 || LARGE.test(name));
  const wanted = settings.pick(cases.filter(isWanted));
  const missing = wanted.filter(({ path }) => !path).map(({ name }) => name);
  if (missing.length > 0) reportSkip(new Unavailable(`${folder} has no file for ${missing.join(', ')}`));
  return settings.pick(wanted.filter(({ path }) => path));
}

/** A proved bound that is not above the baseline's cost, and no weaker than its second-order cone bound. */
export function fitsBaseline(lowerBound, { cost, socGap }) {
  const gap = -relativeError(lowerBound, cost);
  return gap >= -COST_ROUNDING && gap <= socGap + GAP_ROUNDING + COST_ROUNDING;
}
