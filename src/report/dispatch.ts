// The operating point of a network: who generates, what it costs where, and which limits bind.
import * as Plot from '@observablehq/plot';
import type { BusLayout, GeneratorLayout, NetworkLayout } from '../power/layout.js';
import { PRICE_SCALES, type PriceScale } from '../power/prices.js';
import type { BusResult, GeneratorResult } from '../power/results.js';
import { BLUE, chart, GREY, ORANGE } from './chart.js';
import { htmlTable, remark, section, sideBySide, type Markup } from './html.js';
import { networkLimitTable, type HeldLimit } from './limits.js';
import { printFixed } from './numbers.js';
import type { Table } from './table.js';

/** With more bars or dots than this, their names would overlap. */
const MOST_NAMED = 20;
const STATES = ['at its maximum', 'between its limits', 'at its minimum'];

type Sides = ReadonlyMap<string, HeldLimit['side']>;
type Bus = BusResult & Pick<BusLayout, 'constraints'>;
type Unit = GeneratorResult & Pick<GeneratorLayout, 'constraints'>;

/** The results are in the layout's order. */
export function dispatchSections(
  layout: NetworkLayout,
  busResults: readonly BusResult[],
  generatorResults: readonly GeneratorResult[],
  limits: readonly HeldLimit[],
): Markup[] {
  const buses = busResults.map((bus, at) => ({ ...bus, constraints: layout.buses[at].constraints }));
  const generators = generatorResults.map((unit, at) => ({ ...unit, constraints: layout.generators[at].constraints }));
  const scale = PRICE_SCALES[layout.objective];
  const sides = new Map(limits.map(({ row, side }) => [row.name, side]));
  const output = generators.reduce((sum, { pg }) => sum + pg, 0);
  const binding = networkLimitTable(layout, limits);
  return [
    sideBySide(
      section(
        'Dispatch',
        remark(`${printFixed(output, 1)} MW in all. The largest output is first.`),
        outputChart(generators, sides),
        htmlTable(generatorTable(generators, sides)),
      ),
      section(
        'Prices',
        remark(`${scale.meaning}, highest first.`),
        priceChart(buses, scale),
        htmlTable(busTable(buses, sides, scale)),
      ),
    ),
    section(
      'Binding limits',
      remark(`The point is held at ${binding.rows.length} of its limits.`),
      binding.rows.length > 0 && htmlTable(binding),
    ),
  ];
}

const byOutput = (generators: readonly Unit[]): Unit[] => generators.toSorted((a, b) => b.pg - a.pg);

const byPrice = (buses: readonly Bus[]): Bus[] => buses.toSorted((a, b) => b.priceP - a.priceP);

/** Ranks from 1, labelled with the names if they fit. */
function rankAxis(noun: string, plural: string, names: readonly number[]): Plot.ScaleOptions {
  const domain = [0.5, names.length + 0.5];
  if (names.length > MOST_NAMED) return { domain, label: `number of ${plural}`, ticks: 5 };
  return { domain, label: noun, ticks: names.map((_, at) => at + 1), tickFormat: (rank) => `${names[rank - 1]}` };
}

function outputChart(generators: readonly Unit[], sides: Sides): Markup {
  const sorted = byOutput(generators);
  const halfWidth = sorted.length > MOST_NAMED ? 0.5 : 0.4;
  const stateOf = ({ constraints }: Unit): string =>
    STATES[{ upper: 0, none: 1, lower: 2 }[sides.get(constraints.limit_Pg) ?? 'none']];
  return chart('Active output of each generator', {
    x: rankAxis(
      'generator',
      'generators',
      sorted.map(({ row }) => row),
    ),
    y: { label: 'MW', grid: true },
    color: { domain: STATES, range: [ORANGE, BLUE, GREY], legend: true },
    height: 247,
    marks: [
      Plot.rectY(sorted, {
        x1: (_, at) => at + 1 - halfWidth,
        x2: (_, at) => at + 1 + halfWidth,
        y1: 0,
        y2: 'pg',
        fill: stateOf,
        title: ({ row, bus, pg }: GeneratorResult) => `generator ${row} at bus ${bus}: ${printFixed(pg, 1)} MW`,
      }),
      Plot.ruleY([0]),
    ],
  });
}

function priceChart(buses: readonly Bus[], scale: PriceScale): Markup {
  const sorted = byPrice(buses);
  const place = { x: (_: BusResult, at: number) => at + 1, y: ({ priceP }: Bus) => scale.active(priceP) };
  return chart('Price of active power at each bus', {
    x: rankAxis(
      'bus',
      'buses',
      sorted.map(({ id }) => id),
    ),
    y: { label: scale.activeUnit, grid: true, zero: true, nice: true },
    height: 290,
    marks: [
      sorted.length > MOST_NAMED
        ? Plot.line(sorted, { ...place, stroke: BLUE, strokeWidth: 2 })
        : Plot.dot(sorted, { ...place, fill: BLUE, r: 4 }),
    ],
  });
}

const numeric = (...titles: string[]): Table['columns'] => titles.map((title) => ({ title, isNumeric: true }));

function heldAt(sides: Sides, constraint: string, quantity: string): string[] {
  const side = sides.get(constraint);
  return side === undefined ? [] : [`${quantity} ${side === 'lower' ? 'min' : 'max'}`];
}

const generatorTable = (generators: readonly Unit[], sides: Sides): Table => ({
  columns: [...numeric('generator', 'bus', 'MW', 'MVAr'), { title: 'held at' }],
  rows: byOutput(generators).map(({ row, bus, pg, qg, constraints }) => [
    ...[`${row}`, `${bus}`, printFixed(pg, 2), printFixed(qg, 2)],
    [...heldAt(sides, constraints.limit_Pg, 'P'), ...heldAt(sides, constraints.limit_Qg, 'Q')].join(', '),
  ]),
});

const busTable = (buses: readonly Bus[], sides: Sides, scale: PriceScale): Table => ({
  columns: [...numeric('bus', scale.activeUnit, scale.reactiveUnit, 'p.u.', 'degrees'), { title: 'held at' }],
  rows: byPrice(buses).map(({ id, priceP, priceQ, vm, va, constraints }) => [
    ...[
      `${id}`,
      printFixed(scale.active(priceP), scale.decimals),
      printFixed(priceQ, scale.decimals),
      printFixed(vm, 4),
      printFixed(va, 2),
    ],
    heldAt(sides, constraints.voltage, 'V').join(),
  ]),
});
