import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BAD_INPUT, polycert } from '../support/polycert.js';
import { scratch } from '../support/process.js';
import { memoryOf, requireAll, table, timeOf } from '../support/report.js';

export const about = 'the time and memory in which absurd inputs are refused';

const MOST_SECONDS = 10;
const MOST_MEGABYTES = 1000;

const NAMES = Array.from({ length: 60 }, (_, i) => `x${i}`);
const SUM = `(${NAMES.join(' + ')})`;
const NESTED = `${'('.repeat(200_000)}1${')'.repeat(200_000)}`;

const pop = (objective) => `real ${NAMES.join(', ')}\nminimize ${objective}\n`;
const matpower = (statement) => `function mpc = absurd\nmpc.version = '2';\nmpc.bus = [1 3];\n${statement}\n`;

const INPUTS = [
  { file: 'power-of-a-sum.pop', text: pop(`${SUM}^40`) },
  { file: 'product-of-sums.pop', text: pop(Array(40).fill(SUM).join('*')) },
  { file: 'many-powers.pop', text: pop(Array(1000).fill(`${SUM}^3`).join(' + ')) },
  { file: 'huge-exponent.pop', text: pop('x0^1000000000') },
  { file: 'nested-brackets.pop', text: pop(NESTED) },
  { file: 'nested-brackets.m', text: matpower(`mpc.baseMVA = ${NESTED};`) },
  { file: 'nested-lists.json', text: '['.repeat(200_000) },
  { file: 'two-billion-rows.m', text: matpower('mpc.bus(2000000000, 1) = 1;') },
  { file: 'two-billion-rows.dat-s', text: '1\n1\n2000000000\n1\n1 1 1 1 1\n' },
  { file: 'dense-order-8.pop', text: pop(`${SUM}^2`), options: ['--dense', '--order', '8'] },
];

export function run(settings) {
  const printRow = table('Input', 'Seconds', 'MB', 'Message');
  const verdicts = settings.pick(INPUTS).map(({ file, text, options = [] }) => {
    writeFileSync(join(scratch, file), text);
    const run = polycert(settings, ['bound', file, ...options]);
    printRow(file, timeOf(run), memoryOf(run), run.stderr.split('\n')[0]);
    return run.status === BAD_INPUT && run.wall <= MOST_SECONDS && run.megabytes <= MOST_MEGABYTES;
  });
  requireAll(verdicts, `each is refused within ${MOST_SECONDS} s and ${MOST_MEGABYTES} MB`);
}
