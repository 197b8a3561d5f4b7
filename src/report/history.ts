// How the bound, the cost and their gap moved during a run of `certify`.
import * as Plot from '@observablehq/plot';
import { gapUnit } from '../problem/gap.js';
import type { Result, Round } from '../api/result.js';
import { BLUE, chart, logAxis, ORANGE, percentOf } from './chart.js';
import { html, htmlTable, section, sideBySide, type Markup } from './html.js';
import { printBound, printPercent } from './numbers.js';

interface Sample {
  readonly seconds: number;
  readonly value: number;
  /** Undefined for the sample that only carries a line on to the end of the run. */
  readonly action?: string;
}

const STEPS = { x: 'seconds', y: 'value', curve: 'step-after', strokeWidth: 2 } as const;

export function historySection(result: Result): Markup | undefined {
  const { rounds, nodes, sense } = result;
  if (!rounds?.some(({ lowerBound, upperBound }) => (lowerBound ?? upperBound) !== null)) return undefined;
  const gapOf = ({ lowerBound: lower, upperBound: upper }: Round): number | null =>
    lower === null || upper === null ? null : (upper - lower) / gapUnit(sense === 'minimize' ? upper : lower);
  const gaps = samplesOf(result, gapOf).map((sample) => ({ ...sample, value: percentOf(sample.value) }));
  const steps = htmlTable({
    columns: [
      { title: 'step' },
      ...['seconds', 'lower bound', 'upper bound', 'gap'].map((title) => ({ title, isNumeric: true })),
      { title: 'detail' },
    ],
    rows: rounds.map((round) => [
      round.action,
      round.seconds.toFixed(2),
      round.lowerBound === null ? '-' : printBound(round.lowerBound, 'down'),
      round.upperBound === null ? '-' : printBound(round.upperBound, 'up'),
      gapOf(round) === null ? '-' : printPercent(gapOf(round)!),
      round.detail,
    ]),
  });
  return section(
    'Bound and cost against time',
    sideBySide(boundsChart(result), gaps.length > 0 && gapChart(gaps)),
    html`<details>
      <summary>Steps: ${rounds.length}${nodes ? `; nodes of branch and bound: ${nodes}` : ''}</summary>
      ${steps}
    </details>`,
  );
}

function samplesOf({ rounds, seconds }: Result, valueOf: (round: Round) => number | null): Sample[] {
  const samples = rounds!.flatMap((round) => {
    const value = valueOf(round);
    return value === null ? [] : [{ seconds: round.seconds, value, action: round.action }];
  });
  // The command's total includes reading, which is before the rounds' clock starts.
  const end = Math.max(seconds.total - (seconds.read ?? 0), rounds!.at(-1)!.seconds);
  return samples.length === 0 ? [] : [...samples, { seconds: end, value: samples.at(-1)!.value }];
}

const marksOf = (samples: readonly Sample[], colour: string | (() => string)): Plot.Markish[] => [
  Plot.line(samples, { ...STEPS, stroke: colour }),
  Plot.dot(samples.slice(0, -1), { x: 'seconds', y: 'value', fill: colour, r: 3, title: 'action' }),
];

function boundsChart(result: Result): Markup {
  const [lower, upper] = [
    samplesOf(result, (round) => round.lowerBound),
    samplesOf(result, (round) => round.upperBound),
  ];
  const [bounds, costs] = result.sense === 'minimize' ? [lower, upper] : [upper, lower];
  const series = ['cost of the best point', 'bound'];
  return chart('Bound and cost against time', {
    marginLeft: 84,
    height: 247,
    x: { label: 'seconds', zero: true, ticks: 6 },
    y: { label: 'objective', grid: true, nice: true, inset: 6, ticks: 5 },
    color: { domain: series, range: [ORANGE, BLUE], legend: true },
    marks: [marksOf(costs, () => series[0]), marksOf(bounds, () => series[1])],
  });
}

function gapChart(gaps: readonly Sample[]): Markup {
  return chart('Gap against time', {
    height: 290,
    x: { label: 'seconds', zero: true, ticks: 6 },
    y: logAxis(
      'gap, %',
      gaps.map(({ value }) => value),
    ),
    marks: marksOf(gaps, BLUE),
  });
}
