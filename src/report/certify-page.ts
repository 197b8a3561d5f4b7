import * as Plot from '@observablehq/plot';
import type { CertifyResult } from '../api/certify.js';
import type { RelaxationSummary, Result, SizeCount } from '../api/result.js';
import { layoutOf } from '../power/results.js';
import type { Problem } from '../problem/problem.js';
import type { NamedPoint } from '../problem/view.js';
import { BLUE, chart, FULL_WIDTH } from './chart.js';
import { comparisonSection } from './comparison.js';
import { isJudged } from './judgement.js';
import { dispatchSections } from './dispatch.js';
import { graphSection } from './graph.js';
import { historySection } from './history.js';
import { html, htmlTable, page, remark, section, sideBySide, type Markup } from './html.js';
import { infeasibilitySections } from './infeasibility.js';
import { constraintTable, heldLimits } from './limits.js';
import { congestionSection } from './network.js';
import { printBound, printValue, printViolation } from './numbers.js';
import { isProved, printGap, verdictOn } from './verdict.js';

/** More sizes than this are drawn without a count above each. */
const MOST_COUNTS = 30;
const PIXELS_PER_BAR = 60;

/** One self-contained HTML page about what `certify` found for a problem. */
export function report(problem: Problem, result: CertifyResult, title = 'polycert certify'): string {
  const { sparsity, relaxation, notes, warnings } = result;
  const remarks = [...warnings.map((warning) => `Warning: ${warning}`), ...notes];
  return page(
    title,
    isJudged(result) && comparisonSection(result),
    isJudged(result) ? section('The best point found', headline(result)) : headline(result),
    remarks.length > 0 &&
      html`<ul class="remark">
        ${remarks.map((text) => html`<li>${text}</li>`)}
      </ul>`,
    infeasibilitySections(result, layoutOf(problem)),
    historySection(result),
    sparsity && graphSection(sparsity, layoutOf(problem)),
    relaxation && relaxation.cliques.length > 0 && cliqueSection(relaxation),
    result.point && pointSections(problem, result, result.point),
  );
}

function headline(result: Result): Markup {
  const { status, lowerBound, upperBound, maxViolation, seconds, sense } = result;
  const [lower, upper] = sense === 'minimize' ? ['', ': the point'] : [': the point', ''];
  const figures = [
    [`lower bound${lower}`, lowerBound !== null && printBound(lowerBound, 'down')],
    [`upper bound${upper}`, upperBound !== null && printBound(upperBound, 'up')],
    ['gap', printGap(result, sense)],
    ['largest violation', maxViolation !== null && printViolation(maxViolation)],
    ['time', `${seconds.total.toFixed(2)} s`],
  ].map(
    ([name, value]) =>
      value &&
      html`<div>
        <dt>${name}</dt>
        <dd>${value}</dd>
      </div>`,
  );
  const word = status[0].toUpperCase() + status.slice(1);
  return html`<p class="verdict${isProved(result) && ' settled'}"><strong>${word}:</strong> ${verdictOn(result)}.</p>
    <dl class="figures">${figures}</dl>`;
}

function cliqueSection({ cliques, hierarchy, order, moments }: RelaxationSummary): Markup {
  const total = cliques.reduce((sum, { count }) => sum + count, 0);
  const isFew = cliques.length <= MOST_COUNTS;
  const place = { x: 'size', y: 'count' };
  return section(
    'Clique sizes',
    remark(
      `The first relaxation is ${hierarchy}, of order ${order}, with ${moments} moments in ${total} ` +
        `${total === 1 ? 'clique' : 'cliques'}. The largest cliques decide its cost.`,
    ),
    chart('Number of cliques of each size', {
      width: Math.min(FULL_WIDTH, PIXELS_PER_BAR * (cliques.length + 3)),
      height: 200,
      x: { type: 'band', label: 'variables in the clique', ticks: isFew ? undefined : everyFifth(cliques) },
      y: { label: 'cliques', axis: isFew ? null : 'left' },
      marks: [
        Plot.barY(cliques, { ...place, fill: BLUE }),
        isFew ? Plot.text(cliques, { ...place, text: 'count', dy: -8 }) : undefined,
        Plot.ruleY([0]),
      ],
    }),
  );
}

const everyFifth = (sizes: readonly SizeCount[]): number[] =>
  sizes.filter((_, at) => at % 5 === 0).map(({ size }) => size);

function pointSections(
  problem: Problem,
  { buses, generators, branches, losses, binding: held }: Result,
  point: NamedPoint,
): Markup[] {
  const limits = heldLimits(problem, held ?? []);
  const layout = layoutOf(problem);
  if (layout && buses && generators && branches)
    return [
      congestionSection(layout, buses, branches, losses ?? 0),
      ...dispatchSections(layout, buses, generators, limits),
    ];
  const values = htmlTable({
    columns: [{ title: 'variable' }, { title: 'value', isNumeric: true }],
    rows: Object.entries(point).map(([name, value]) => [name, printValue(value)]),
  });
  const binding = limits.length === 0 ? remark('No inequality binds.') : htmlTable(constraintTable(limits));
  return [sideBySide(section('The point', values), section('Binding limits', binding))];
}
