// The network drawn as a map: prices and congested lines, or where a conflict lies.
import * as Plot from '@observablehq/plot';
import type { BranchResult } from '../power/branch-results.js';
import type { NetworkLayout } from '../power/layout.js';
import { PRICE_SCALES } from '../power/prices.js';
import type { BusResult } from '../power/results.js';
import { chart, FULL_WIDTH } from './chart.js';
import { htmlTable, remark, section, type Markup } from './html.js';
import { layOutGraph } from './layout.js';
import { printFixed } from './numbers.js';
import type { Table } from './table.js';

const MOST_BRANCHES = 20_000;
const MOST_LABELLED_BUSES = 60;
const MARGIN = 24;
const OUTLIER_SHARE = 0.03;
const [MARKED, PLAIN] = ['#d62718', '#b9c2cd'];

interface Marking {
  /** By place in the layout. */
  readonly isMarked: (branch: number) => boolean;
  readonly fill: (bus: number) => number | string;
  readonly color?: Plot.ScaleOptions;
}

const isCongested = (branch: BranchResult): boolean =>
  branch.muSf + branch.muSt + branch.muAngmin + branch.muAngmax > 0;

/** A few extreme prices beside a congested line would leave one colour for all the others. */
function usualRange(prices: readonly number[]): [number, number] {
  const sorted = prices.filter(Number.isFinite).sort((a, b) => a - b);
  const outliers = Math.floor(OUTLIER_SHARE * sorted.length);
  return [sorted[outliers], sorted[sorted.length - 1 - outliers]];
}

export function congestionSection(
  layout: NetworkLayout,
  buses: readonly BusResult[],
  branches: readonly BranchResult[],
  losses: number,
): Markup {
  const scale = PRICE_SCALES[layout.objective];
  const prices = buses.map(({ priceP }) => scale.active(priceP));
  const count = branches.filter(isCongested).length;
  return section(
    'Congestion and prices',
    remark(
      `Branches held at a rating or an angle limit are red: ${count} of ${branches.length}. ` +
        `Buses are coloured by price, in ${scale.activeUnit}. The branches lose ${printFixed(losses, 2)} MW.`,
    ),
    drawNetwork(layout, 'The network, with its congested branches and its prices', {
      isMarked: (at) => isCongested(branches[at]),
      fill: (at) => prices[at],
      color: {
        type: 'quantize',
        n: 6,
        domain: usualRange(prices),
        scheme: 'viridis',
        legend: 'swatches',
        label: scale.activeUnit,
      },
    }),
    htmlTable(branchTable(branches)),
  );
}

/** Marks the branches and the buses, their units included, that own one of the constraints. */
export function conflictMap(layout: NetworkLayout, conflict: readonly string[]): Markup | undefined {
  const owners = conflict.flatMap((name) => layout.attributions.constraints.get(name) ?? []);
  const idsOf = (roles: RegExp): Set<unknown> =>
    new Set(owners.filter(({ role }) => roles.test(role)).map(({ id }) => id));
  const [branches, units, buses] = [/^(flow|current|angle)/, /^(limit_[PQ]g|capability)/, /^voltage$/].map(idsOf);
  for (const { id, bus } of layout.generators) if (units.has(id)) buses.add(bus);
  return drawNetwork(layout, 'The network, with the limits that conflict in red', {
    isMarked: (at) => branches.has(layout.branches[at].id),
    fill: (at) => (buses.has(layout.buses[at].id) ? MARKED : PLAIN),
  });
}

function drawNetwork({ buses, branches }: NetworkLayout, title: string, marking: Marking): Markup | undefined {
  if (branches.length === 0 || branches.length > MOST_BRANCHES) return undefined;
  const places = new Map(buses.map(({ id }, place) => [id, place]));
  const ends = branches.map(({ from, to }): [number, number] => [places.get(from)!, places.get(to)!]);
  const at = layOutGraph(buses.length, ends);
  const radius = Math.max(1.5, Math.min(7, 90 / Math.sqrt(buses.length)));
  const position = { x: (bus: number) => at[bus].x, y: (bus: number) => at[bus].y };
  const links = (chosen: number[], style: Plot.LinkOptions): Plot.Markish =>
    Plot.link(chosen, {
      x1: (branch: number) => at[ends[branch][0]].x,
      y1: (branch: number) => at[ends[branch][0]].y,
      x2: (branch: number) => at[ends[branch][1]].x,
      y2: (branch: number) => at[ends[branch][1]].y,
      strokeLinecap: 'round',
      ...style,
    });
  const marked = [...branches.keys()].filter(marking.isMarked);
  const isSmall = buses.length <= MOST_LABELLED_BUSES;
  const label = { text: (bus: number) => `${buses[bus].id}`, fill: 'currentColor', stroke: 'white', strokeWidth: 4 };
  return chart(title, {
    width: FULL_WIDTH,
    height: Math.min(680, 220 + 40 * Math.sqrt(buses.length)),
    ...{ marginTop: MARGIN, marginRight: MARGIN, marginBottom: MARGIN, marginLeft: MARGIN },
    x: { axis: null },
    y: { axis: null },
    color: marking.color,
    marks: [
      links([...branches.keys()], { stroke: PLAIN, strokeWidth: radius / 3.5 }),
      Plot.dot([...buses.keys()], {
        ...position,
        r: radius,
        fill: marking.fill,
        title: (bus) => `bus ${buses[bus].id}`,
      }),
      links(marked, { stroke: MARKED, strokeWidth: 4, title: (branch: number) => `branch ${branches[branch].id}` }),
      isSmall ? Plot.text([...buses.keys()], { ...position, ...label, dy: -14, fontWeight: 600 }) : undefined,
    ],
  });
}

const branchTable = (branches: readonly BranchResult[]): Table => ({
  columns: [
    'branch',
    'from',
    'to',
    'MW in',
    'MVAr in',
    'MW lost',
    'loading',
    'saving per MVA',
    'saving per degree',
  ].map((title) => ({ title, isNumeric: true })),
  rows: branches
    .toSorted((a, b) => +isCongested(b) - +isCongested(a) || (b.loading ?? 0) - (a.loading ?? 0))
    .map(({ row, from, to, pf, qf, pt, loading, muSf, muSt, muAngmin, muAngmax }) => [
      ...[row, from, to].map(String),
      ...[pf, qf, pf + pt].map((power) => printFixed(power, 2)),
      loading === null ? '' : `${printFixed(100 * loading, 1)}%`,
      ...[muSf + muSt, muAngmin + muAngmax].map((saving) => (saving > 0 ? printFixed(saving, 2) : '')),
    ]),
});
