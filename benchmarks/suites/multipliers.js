import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { csvRows, dataPath } from '../support/data.js';
import { certifyFirstOrder } from '../support/polycert.js';
import { requireAll, scientific, table, timeOf } from '../support/report.js';

export const about = "branch flows and the multipliers of limits, beside MATPOWER's";

const TOLERANCE = { absolute: 0.05, relative: 0.002 };
const TABLES = { bus: 'buses', gen: 'generators', branch: 'branches' };
const FIELDS = { LAM_P: 'priceP', LAM_Q: 'priceQ' };

/** MU_ANGMIN is muAngmin. */
const fieldOf = (column) => FIELDS[column] ?? column.toLowerCase().replace(/_(.)/, (_, letter) => letter.toUpperCase());

/** NaN where the result lacks the figure. */
function shareOfTolerance(result, { table: name, row, column, value }) {
  const records = result[TABLES[name]] ?? [];
  const record = name === 'bus' ? records[row - 1] : records.find((each) => each.row === row);
  const error = Math.abs((record?.[fieldOf(column)] ?? NaN) - value);
  return error / (TOLERANCE.absolute + TOLERANCE.relative * Math.abs(value));
}

export function run(settings) {
  const files = readdirSync(dataPath('multipliers')).filter((file) => file.endsWith('.csv'));
  const printRow = table('Case', 'Figures', 'Outside', 'Largest error / tolerance', 'Seconds');
  const verdicts = settings.pick(files.map((file) => ({ name: basename(file, '.csv') }))).map(({ name }) => {
    const run = certifyFirstOrder(settings, dataPath('pglib', `${name}.m`));
    const shares = csvRows('multipliers', `${name}.csv`).map((row) => shareOfTolerance(run.result, row));
    const outside = shares.filter((share) => !(share <= 1)).length;
    printRow(name, shares.length, outside, scientific(Math.max(...shares)), timeOf(run));
    return outside === 0;
  });
  requireAll(verdicts, `every figure is within ${TOLERANCE.absolute} + ${100 * TOLERANCE.relative}% of MATPOWER's`);
}
