import { printQuotient } from '../../algebra/quotient.js';
import { variablesOf, type Terms } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import { LIMITS } from '../../runtime/limits.js';

/** Quotients that share their parts may double in length at each level. */
const LONGEST_NESTED = 100_000;
/** Each level takes up to three brackets. */
const DEEPEST = LIMITS.nesting / 4;

export interface InlinedModel {
  /** Without the rows that define the quotients. */
  readonly model: Model;
  /** For each variable, its name or its quotient. */
  readonly texts: readonly string[];
  /** What to add to the objective, so that a quotient which has cancelled still rules out its denominator's zeros. */
  readonly cancelled: string;
}

/** Spells each quotient as one. If that is too long or too deep, they all stay variables with their rows. */
export function inlineQuotients(
  model: Model,
  names: readonly string[],
  print: (terms: Terms, texts: readonly string[]) => string,
): InlinedModel {
  const { quotients = [] } = model;
  const [texts, depths] = [[...names], names.map(() => 0)];
  const denominators = new Map<number, string>();
  for (const { variable, numerator, denominator } of quotients) {
    const parts = [...numerator, ...denominator];
    const inner = parts.flatMap((term) => variablesOf([term])).filter((each) => depths[each] > 0);
    depths[variable] = 1 + inner.reduce((most, each) => Math.max(most, depths[each]), 0);
    if (depths[variable] > DEEPEST || inner.reduce((sum, each) => sum + texts[each].length, 0) > LONGEST_NESTED) {
      return { model: { ...model, quotients: [] }, texts: names, cancelled: '' };
    }
    denominators.set(variable, print(denominator, texts));
    texts[variable] = printQuotient(print(numerator, texts), denominators.get(variable)!);
  }
  const defining = new Set(quotients.flatMap(({ rows }) => rows));
  const rows = model.rows.filter(({ name }) => !defining.has(name));
  const stated = [
    model.objective,
    ...rows.filter((row) => !row.localOnly).map((row) => row.matrix?.flat(2) ?? row.body),
  ];
  const inside = quotients.flatMap(({ numerator, denominator }) => [numerator, denominator]);
  const shown = new Set(quotients.length === 0 ? [] : [...stated, ...inside].flatMap(variablesOf));
  const excluded = new Set([...shown].map((variable) => denominators.get(variable)));
  let cancelled = '';
  for (const { variable, numerator } of quotients) {
    const isImplied = excluded.has(denominators.get(variable)) && variablesOf(numerator).length === 0;
    if (!shown.has(variable) && !isImplied) cancelled += ` + 0*${texts[variable]}`;
    excluded.add(denominators.get(variable));
  }
  return { model: { ...model, rows }, texts, cancelled };
}
