// The user's own solution against the best.
import * as Plot from '@observablehq/plot';
import type { Change } from '../api/result.js';
import { BLUE, chart, FULL_WIDTH, GREY, ORANGE } from './chart.js';
import { html, htmlTable, remark, section, type Markup } from './html.js';
import { judgementOn, notableChanges, printRepair, type Judged } from './judgement.js';
import { printFixed, printNearest, printValue } from './numbers.js';

const MOST_DRAWN = 15;
const PIXELS_PER_UNIT = 22;

export function comparisonSection(result: Judged): Markup {
  const { stored } = result;
  const { verdict, violations, objective, excess, pointVerified } = stored;
  const changes = verdict === 'optimal' ? stored.changes : notableChanges(stored);
  const isNetwork = changes[0]?.row !== undefined;
  const repair = printRepair(stored);
  const best = excess === null ? '' : `, against ${printNearest(objective - excess)} at the best point found`;
  return section(
    'The given solution against the best',
    html`<p class="verdict${verdict === 'optimal' && pointVerified && ' settled'}">
      <strong>${verdict[0].toUpperCase() + verdict.slice(1)}:</strong> ${judgementOn(result)}.
    </p>`,
    remark(`Its objective is ${printNearest(objective)}${best}${repair === undefined ? '' : `; ${repair} of it`}.`),
    violations.length > 0 &&
      htmlTable({
        columns: [{ title: 'violated constraint' }, { title: 'by', isNumeric: true }, { title: 'unit' }],
        rows: violations.map(({ constraint, amount, unit }) => [constraint, printNearest(amount, 4), unit]),
      }),
    isNetwork && verdict !== 'optimal' && movesChart(changes.slice(0, MOST_DRAWN)),
    changes.length > 0 && (isNetwork ? unitTable(changes) : variableTable(changes)),
  );
}

function movesChart(changes: readonly Change[]): Markup {
  const units = changes.map(({ row, bus, given, best }) => ({ name: `unit ${row}, bus ${bus}`, given, best }));
  return chart('Active output of the units that move most, as given and at the best point', {
    width: FULL_WIDTH,
    height: PIXELS_PER_UNIT * units.length + 60,
    marginLeft: 150,
    x: { label: 'MW', grid: true, nice: true },
    y: { label: null, domain: units.map(({ name }) => name) },
    color: { domain: ['given', 'best'], range: [ORANGE, BLUE], legend: true },
    marks: [
      Plot.ruleY(units, { y: 'name', x1: 'given', x2: 'best', stroke: GREY }),
      ...['given', 'best'].map((x) => Plot.dot(units, { y: 'name', x, fill: () => x, r: 5 })),
    ],
  });
}

const unitTable = (changes: readonly Change[]): Markup =>
  htmlTable({
    columns: ['unit', 'bus', 'given, MW', 'best, MW', 'move, MW'].map((title) => ({ title, isNumeric: true })),
    rows: changes.map(({ row, bus, given, best }) => [
      `${row}`,
      `${bus}`,
      ...[Number(given), Number(best), Number(best) - Number(given)].map((power) => printFixed(power, 2)),
    ]),
  });

const variableTable = (changes: readonly Change[]): Markup =>
  htmlTable({
    columns: [{ title: 'variable' }, { title: 'given', isNumeric: true }, { title: 'best', isNumeric: true }],
    rows: changes.map(({ variable, given, best }) => [variable, printValue(given), printValue(best)]),
  });
