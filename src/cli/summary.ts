import type { RelaxationSummary, Result, SizeCount } from '../api/result.js';
import { PRICE_SCALES, type PriceScale } from '../power/prices.js';
import { layoutOf } from '../power/results.js';
import { FEASIBILITY_TOLERANCE } from '../problem/model.js';
import type { Problem } from '../problem/problem.js';
import type { NamedPoint } from '../problem/view.js';
import {
  printBound,
  printBytes,
  printFixed,
  printNearest,
  printPercent,
  printValue,
  printViolation,
} from '../report/numbers.js';
import { isJudged, judgementLines, judgementOn } from '../report/judgement.js';
import { printGap, verdictOn } from '../report/verdict.js';
import { explanationLines } from './explanation.js';

/** A label and its text, or nothing if the result has nothing to say there. */
type Line = readonly [label: string, text: string] | undefined;

const LABEL_WIDTH = 13;
const VARIABLES_SHOWN = 6;
const MINIMIZERS_SHOWN = 4;
const SIZES_SHOWN = 12;
const NEARLY_FEASIBLE = 1e-2;

/** A result in a few lines of words. The problem tells the unit of a network's prices. */
export function summarize(result: Result, problem?: Problem): string {
  const scale = PRICE_SCALES[(problem && layoutOf(problem))?.objective ?? 'cost'];
  const { relaxation, minimizers } = result;
  const gap = printGap(result, result.sense);
  return layOut(`${result.status}: ${verdictOn(result)}`, result, [
    boundLine(result, 'lower'),
    boundLine(result, 'upper'),
    gap === undefined ? undefined : ['gap', gap],
    storedLine(result),
    ...(minimizers?.length ? minimizerLines(result, minimizers) : pointLines(result, scale)),
    ...explanationLines(result),
    relaxation === null ? undefined : ['relaxation', describeRelaxation(relaxation)],
    ordersLine(result),
    solverLine(result),
    methodLine(result),
    ['time', `${result.seconds.total.toFixed(2)} s`],
  ]);
}

/** What `check` prints: the verdict on the given solution, and then what the search found. */
export function summarizeCheck(result: Result, problem?: Problem): string {
  if (!isJudged(result)) return summarize(result, problem);
  const own = layOut(
    `${result.stored.verdict}: ${judgementOn(result)}`,
    { ...result, notes: [], warnings: [] },
    judgementLines(result),
  );
  return summarize({ ...result, stored: null }, problem).replace(/^.*/, () => `${own}\nthe best that was found:`);
}

/** What `--dry-run` prints. */
export function summarizeDryRun(result: Result): string {
  const { relaxation } = result;
  if (relaxation === null) return summarize(result);
  return layOut(`dry run: the ${relaxation.hierarchy} relaxation of order ${relaxation.order}`, result, [
    ['cliques', listSizes(relaxation.cliques)],
    ['blocks', listSizes(relaxation.blocks)],
    ['moments', `${relaxation.moments}`],
    relaxation.equalities === null ? undefined : ['equalities', `${relaxation.equalities}`],
    ['memory', `about ${printBytes(relaxation.bytes)}`],
  ]);
}

/** Lines, then notes and warnings, as one text. */
export function withRemarks(lines: readonly string[], { notes, warnings }: Pick<Result, 'notes' | 'warnings'>): string {
  const remarks = [...notes.map((note) => `note: ${note}`), ...warnings.map((warning) => `warning: ${warning}`)];
  // Names come from the input, and must not steer the terminal.
  return [...lines, ...remarks].map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

function layOut(headline: string, result: Result, lines: readonly Line[]): string {
  const table = lines.flatMap((line) => (line === undefined ? [] : `  ${line[0].padEnd(LABEL_WIDTH)}${line[1]}`));
  return withRemarks([headline, ...table], result);
}

function boundLine(result: Result, side: 'lower' | 'upper'): Line {
  const value = side === 'lower' ? result.lowerBound : result.upperBound;
  if (value === null) return undefined;
  const text = printBound(value, side === 'lower' ? 'down' : 'up').padEnd(LABEL_WIDTH);
  const isFromRelaxation = (side === 'lower') === (result.sense === 'minimize');
  if (isFromRelaxation)
    return [`${side} bound`, `${text} ${result.verified ? 'proved in exact arithmetic' : 'numerical'}`];
  if (result.pointVerified) return [`${side} bound`, `${text} proved at an exactly feasible point`];
  const violation = result.maxViolation ? `, feasible to ${printViolation(result.maxViolation)}` : '';
  return [`${side} bound`, `${text} numerical: the objective at the point${violation}`];
}

/** Most cases store a mere power flow, which is not worth a line. */
function storedLine({ stored }: Result): Line {
  if (stored === null || (stored.maxViolation > NEARLY_FEASIBLE && !stored.pointVerified)) return undefined;
  const parts = [`a dispatch that costs ${printNearest(stored.objective)}`];
  if (stored.gap !== null) parts.push(`within ${printPercent(stored.gap)} of the bound`);
  if (stored.maxViolation > FEASIBILITY_TOLERANCE)
    parts.push(`but feasible only to ${printViolation(stored.maxViolation)}`);
  return ['in the file', parts.join(', ') + (stored.verdict ? `: ${stored.verdict}` : '')];
}

function pointLines(result: Result, scale: PriceScale): Line[] {
  const { point, buses, generators, maxViolation } = result;
  const cost = result.sense === 'minimize' ? result.upperBound : result.lowerBound;
  if (cost === null && maxViolation !== null && maxViolation > FEASIBILITY_TOLERANCE) {
    return [['point', `not feasible: it violates a constraint by ${printViolation(maxViolation)}`]];
  }
  if (!buses?.length || generators === null) return point === null ? [] : [['point', listPoint(point)]];
  const output = generators.reduce((sum, { pg }) => sum + pg, 0);
  const byPrice = buses.filter(({ priceP }) => Number.isFinite(priceP)).sort((a, b) => a.priceP - b.priceP);
  const [cheapest, dearest] = [byPrice.at(0), byPrice.at(-1)].map(
    (bus) => bus && `${printFixed(scale.active(bus.priceP), scale.decimals)} (bus ${bus.id})`,
  );
  return [
    ['dispatch', `${printValue(output)} MW from ${counted(generators.length, 'generator')}`],
    byPrice.some(({ priceP }) => priceP !== 0)
      ? ['prices', `${cheapest} to ${dearest} ${scale.activeUnit}`]
      : undefined,
  ];
}

function minimizerLines({ sense }: Result, minimizers: readonly NamedPoint[]): Line[] {
  const label = `${sense}r`;
  const hidden = minimizers.length - MINIMIZERS_SHOWN;
  return [
    ...minimizers.slice(0, MINIMIZERS_SHOWN).map((point): Line => [label, listPoint(point)]),
    hidden > 0 ? [label, `${hidden} more with --json`] : undefined,
  ];
}

function listPoint(point: NamedPoint): string {
  const entries = Object.entries(point);
  const shown = entries.slice(0, VARIABLES_SHOWN).map(([name, value]) => `${name} = ${printValue(value)}`);
  const hidden = entries.length - shown.length;
  return (shown.join(', ') || 'no variables') + (hidden > 0 ? `, and ${hidden} more with --json` : '');
}

function describeRelaxation({ hierarchy, order, blocks }: RelaxationSummary): string {
  const largest = blocks.reduce((most, { size }) => Math.max(most, size), 0);
  const sizes = largest === 0 ? '' : `, ${counted(total(blocks), 'block')} of up to ${counted(largest, 'row')}`;
  return `${hierarchy}, order ${order}${sizes}`;
}

/** In the form that `--order` takes. */
function ordersLine({ orders }: Result): Line {
  if (orders === null) return undefined;
  const rules = Object.entries(orders).map(([name, order]) => `${name}=${order}`);
  return ['orders', rules.length === 0 ? 'the lowest' : `--order '${rules.join('+')}'`];
}

function solverLine({ solver, relaxationValue, rounds }: Result): Line {
  if (solver === null || rounds !== null) return undefined;
  const estimate = relaxationValue === null ? '' : `; its estimate, not a bound: ${printNearest(relaxationValue)}`;
  return ['solver', `${solver.name}, ${solver.status} after ${counted(solver.iterations, 'iteration')}${estimate}`];
}

function methodLine({ rounds, localSteps, nodes }: Result): Line {
  const counts = new Map<string, number>();
  for (const name of rounds?.map(({ action }) => action) ?? localSteps?.map(({ step }) => step) ?? []) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const steps = [...counts].map(([name, count]) => (count === 1 ? name : `${name} x${count}`));
  return steps.length === 0 ? undefined : ['steps', steps.join(', ') + (nodes ? `; ${counted(nodes, 'node')}` : '')];
}

function listSizes(sizes: readonly SizeCount[]): string {
  const largestFirst = sizes.toSorted((a, b) => b.size - a.size);
  const shown = largestFirst.slice(0, SIZES_SHOWN).map(({ size, count }) => `${count} of size ${size}`);
  const smaller = total(largestFirst.slice(SIZES_SHOWN));
  return (shown.join(', ') || 'none') + (smaller > 0 ? `, and ${smaller} smaller` : '');
}

const total = (sizes: readonly SizeCount[]): number => sizes.reduce((sum, { count }) => sum + count, 0);

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
