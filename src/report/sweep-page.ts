import * as Plot from '@observablehq/plot';
import { DEFAULT_GAP } from '../problem/gap.js';
import { BLUE, chart, FULL_WIDTH, LEAST_PERCENT, logAxis, percentOf } from './chart.js';
import { html, htmlTable, page, remark, section, type Markup } from './html.js';
import { performanceProfile } from './profile.js';
import { sweepTable, varyingFields, type SweepEntry } from './sweep-table.js';

/** A run on a chart. Its `family` is its method but for the order. */
interface Dot {
  readonly name: string;
  readonly family: string;
  readonly method: string;
  readonly order: number | string | null;
  readonly percent: number | null;
  readonly seconds: number;
  readonly isClosed: boolean;
}

type GapDot = Dot & { readonly percent: number };

const LEAST_SECONDS = 1e-3;
const CLOSED_PERCENT = 100 * DEFAULT_GAP;
/** With more cases than there are distinct colours, all lines have one. */
const MOST_COLOURED_CASES = 10;
const ABOUT_GAPS =
  `One line a case; rest the pointer on a dot for its name. A gap is to the best point of any run of its case. ` +
  `Those below ${LEAST_PERCENT}% are drawn at that, and the dashed line is ${CLOSED_PERCENT}%.`;

export function sweepPage(entries: readonly SweepEntry[], machines: readonly string[]): string {
  const dots = dotsOf(entries);
  const cases = new Set(dots.map(({ name }) => name)).size;
  const closed = new Set(dots.filter(({ isClosed }) => isClosed).map(({ name }) => name)).size;
  const withGap = dots.filter((dot): dot is GapDot => dot.percent !== null);
  const methods = [...new Set(dots.map(({ method }) => method))].sort(
    new Intl.Collator('en', { numeric: true }).compare,
  );
  const remarks = dots.flatMap(({ name, method }, at) =>
    entries[at].remark === '' ? [] : html`<li><strong>${name}</strong>, ${method}: ${entries[at].remark}</li>`,
  );
  return page(
    'polycert bench',
    html`<p class="verdict${closed === cases && ' settled'}">
      ${closed} of ${cases} ${cases === 1 ? 'case' : 'cases'} closed to a gap of ${CLOSED_PERCENT}%, or proved
      infeasible.
    </p>`,
    remark(machines.join('; ')),
    withGap.length > 0 && [
      section('Gap against order', remark(ABOUT_GAPS), gapAgainstOrder(withGap)),
      section('Gap against time', gapAgainstTime(withGap, methods)),
    ],
    closed > 0 && profileSection(dots, methods, cases),
    section('Runs', htmlTable(sweepTable(entries.map((entry) => ({ ...entry, remark: '' }))))),
    remarks.length > 0 &&
      section(
        'Remarks',
        html`<ul class="remark">
          ${remarks}
        </ul>`,
      ),
  );
}

function dotsOf(entries: readonly SweepEntry[]): Dot[] {
  const fields = varyingFields(entries);
  return entries.map((entry) => {
    const { name, order, gap, status, verified, seconds } = entry;
    const family = fields.flatMap((field) => entry[field] || []).join(' ');
    return {
      name,
      family,
      order,
      method: [order !== null && `order ${order}`, family].filter(Boolean).join(', ') || entry.solver,
      percent: gap === null ? null : percentOf(gap),
      seconds: Math.max(LEAST_SECONDS, seconds ?? 0),
      isClosed: (gap !== null && gap <= DEFAULT_GAP) || (status === 'infeasible' && verified),
    };
  });
}

const titleOf = ({ name, method, percent, seconds }: GapDot): string =>
  `${name}, ${method}: ${percent.toPrecision(3)}% in ${seconds.toFixed(2)} s`;

const gapAxis = (dots: readonly GapDot[]): Plot.ScaleOptions => ({
  ...logAxis('gap, %', [CLOSED_PERCENT, ...dots.map(({ percent }) => percent)]),
  inset: 8,
});

const closedRule = (): Plot.Markish => Plot.ruleY([CLOSED_PERCENT], { strokeDasharray: '4 3', strokeOpacity: 0.6 });

/** One panel for each family. */
function gapAgainstOrder(dots: readonly GapDot[]): Markup {
  const names = [...new Set(dots.map(({ name }) => name))];
  const isColoured = names.length <= MOST_COLOURED_CASES;
  const colour = isColoured ? 'name' : BLUE;
  const place = { x: 'order', y: 'percent', fx: 'family' };
  // Rules have no natural place among numbers, so a sweep with them keeps the sequence that it was given.
  const orders = [...new Set(dots.map(({ order }) => order))];
  if (orders.every((order) => typeof order !== 'string')) orders.sort((a, b) => Number(a) - Number(b));
  return chart('Gap against order', {
    width: FULL_WIDTH,
    height: 340,
    x: { type: 'point', label: 'order', domain: orders, padding: 0.3 },
    fx: { label: null },
    y: gapAxis(dots),
    color: isColoured ? { domain: names, legend: true } : undefined,
    marks: [
      closedRule(),
      Plot.line(dots, {
        ...place,
        z: 'name',
        sort: ({ order }: Dot) => orders.indexOf(order),
        stroke: colour,
        strokeOpacity: 0.6,
      }),
      Plot.dot(dots, { ...place, fill: colour, r: 4, title: titleOf }),
    ],
  });
}

function gapAgainstTime(dots: readonly GapDot[], methods: readonly string[]): Markup {
  return chart('Gap against time', {
    width: FULL_WIDTH,
    height: 340,
    x: logAxis(
      'seconds for the bound',
      dots.map(({ seconds }) => seconds),
    ),
    y: gapAxis(dots),
    color: { domain: methods, legend: true },
    marks: [
      closedRule(),
      Plot.dot(dots, { x: 'seconds', y: 'percent', fill: 'method', r: 4, fillOpacity: 0.75, title: titleOf }),
    ],
  });
}

function profileSection(dots: readonly Dot[], methods: readonly string[], cases: number): Markup {
  const steps = performanceProfile(
    dots.filter(({ isClosed }) => isClosed),
    methods,
    cases,
  );
  return section(
    'Performance profile',
    remark('The share of all cases whose gap a method closes within so many times the time of the fastest that does.'),
    chart('Performance profile', {
      width: FULL_WIDTH,
      height: 300,
      x: { type: 'log', base: 2, label: 'time, as a multiple of the fastest', tickFormat: '~g', grid: true },
      y: { domain: [0, 100], percent: true, label: 'cases closed, %', grid: true, insetBottom: 4 },
      color: { domain: methods, legend: true },
      marks: [Plot.line(steps, { x: 'ratio', y: 'share', stroke: 'method', curve: 'step-after', strokeWidth: 2 })],
    }),
  );
}
