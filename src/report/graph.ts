// The network, or the graph of variables that share a monomial, coloured by where the relaxation is not tight.
import * as Plot from '@observablehq/plot';
import type { Sparsity } from '../api/sparsity.js';
import type { NetworkLayout } from '../power/layout.js';
import { chart, FULL_WIDTH } from './chart.js';
import { htmlTable, remark, section, type Markup } from './html.js';
import { layOutGraph, type Position } from './layout.js';

type Edge = Sparsity['edges'][number];

/** Below the first, looseness is the conic solver's own error. */
const THRESHOLDS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2];
const COLOURS = ['#b9c2cd', '#f2c14e', '#f08a24', '#dc3c22', '#9c1048', '#3f0a5c'];
const CLASSES = ['tight', 'from 1e-6', 'from 1e-5', 'from 1e-4', 'from 0.001', 'from 0.01'];

const MOST_EDGES = 40_000;
const MOST_LABELLED_NODES = 60;
const LOOSEST_LISTED = 5;
const MARGIN = 24;

const classOf = ({ looseness }: Edge): number => THRESHOLDS.filter((threshold) => looseness >= threshold).length;

export function graphSection({ edges }: Sparsity, layout: NetworkLayout | undefined): Markup | undefined {
  if (edges.length === 0) return undefined;
  const label = (name: string): string => {
    const owner = layout?.attributions.variables.get(name);
    if (owner?.role !== 'V') return name;
    return owner.label === undefined ? `${owner.id}` : `${owner.id}_${owner.label}`;
  };
  const byLooseness = edges.toSorted((a, b) => a.looseness - b.looseness);
  const loose = byLooseness.filter((edge) => classOf(edge) > 0);
  const loosest = loose.slice(-LOOSEST_LISTED).reverse();
  const [pairs, nodes] = layout ? ['connected pairs of buses', 'buses'] : ['pairs that share a term', 'variables'];
  return section(
    'Where the first relaxation is not tight',
    remark(
      `${loose.length === 0 ? 'None' : loose.length} of the ${edges.length} ${pairs} ` +
        `${loose.length === 1 ? 'is' : 'are'} loose. Looseness is 1 − |Wᵢⱼ| / √(Wᵢᵢ Wⱼⱼ) for the second moments W, ` +
        'which is 0 for the moments of a single point.',
    ),
    edges.length > MOST_EDGES ? remark('The graph is too large to draw.') : draw(byLooseness, loosest, label),
    loosest.length > 0 &&
      htmlTable({
        columns: [{ title: `loosest pairs of ${nodes}` }, { title: 'looseness', isNumeric: true }],
        rows: loosest.map(({ first, second, looseness }) => [
          `${label(first)} and ${label(second)}`,
          looseness.toExponential(1),
        ]),
      }),
  );
}

/** Later edges are drawn over earlier ones. */
function draw(edges: readonly Edge[], loosest: readonly Edge[], label: (name: string) => string): Markup {
  const at = place(edges);
  const names = [...at.keys()];
  const isSmall = names.length <= MOST_LABELLED_NODES;
  const stroke = Math.max(0.4, Math.min(2.5, 30 / Math.sqrt(names.length)));
  const position = { x: (name: string) => at.get(name)!.x, y: (name: string) => at.get(name)!.y };
  const ends = ({ first, second }: Edge): string[] => [first, second];
  const text = { ...position, text: label, fill: 'currentColor', stroke: 'white', strokeWidth: 4, fontWeight: 600 };
  return chart('The graph of the problem, coloured by looseness', {
    width: FULL_WIDTH,
    height: Math.min(680, 220 + 40 * Math.sqrt(names.length)),
    ...{ marginTop: MARGIN, marginRight: MARGIN, marginBottom: MARGIN, marginLeft: MARGIN },
    x: { axis: null },
    y: { axis: null },
    color: { domain: CLASSES, range: COLOURS, legend: true },
    marks: [
      Plot.link(edges, {
        x1: ({ first }: Edge) => position.x(first),
        y1: ({ first }: Edge) => position.y(first),
        x2: ({ second }: Edge) => position.x(second),
        y2: ({ second }: Edge) => position.y(second),
        stroke: (edge: Edge) => CLASSES[classOf(edge)],
        strokeWidth: (edge: Edge) => stroke + 0.7 * classOf(edge),
        strokeLinecap: 'round',
        title: (edge: Edge) =>
          isSmall || classOf(edge) > 0
            ? `${ends(edge).map(label).join(' and ')}: ${edge.looseness.toExponential(1)}`
            : undefined,
      }),
      isSmall ? Plot.dot(names, { ...position, r: 4, fill: '#55606e' }) : undefined,
      Plot.text(isSmall ? names : apart(loosest.flatMap(ends), at), { ...text, dy: -12 }),
    ],
  });
}

function place(edges: readonly Edge[]): Map<string, Position> {
  const names = [...new Set(edges.flatMap(({ first, second }) => [first, second]))].sort();
  const numbers = new Map(names.map((name, number) => [name, number]));
  const pairs = edges.map(({ first, second }): [number, number] => [numbers.get(first)!, numbers.get(second)!]);
  const positions = layOutGraph(names.length, pairs);
  return new Map(names.map((name, number) => [name, positions[number]]));
}

/** The share of the picture's width that a label needs. */
const LABEL_ROOM = 0.04;

/** Those of the nodes whose labels do not cover an earlier one. */
function apart(names: readonly string[], at: ReadonlyMap<string, Position>): string[] {
  const xs = Array.from(at.values(), ({ x }) => x).sort((a, b) => a - b);
  const room = LABEL_ROOM * (xs.at(-1)! - xs[0]);
  const distance = (a: Position, b: Position): number => Math.hypot(a.x - b.x, a.y - b.y);
  const kept: string[] = [];
  for (const name of names) if (kept.every((other) => distance(at.get(name)!, at.get(other)!) > room)) kept.push(name);
  return kept;
}
