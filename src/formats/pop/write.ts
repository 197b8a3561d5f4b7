import { exactNumeral } from '../../algebra/numeral.js';
import { printNumber, printTerms } from '../../algebra/print.js';
import { UNBOUNDED } from '../../algebra/relation.js';
import type { Terms } from '../../algebra/terms.js';
import { isPlainName } from '../../algebra/tokens.js';
import { writtenPart } from '../../algebra/written-terms.js';
import { fromParts, isZero } from '../../algebra/written.js';
import { compile } from '../../problem/compile.js';
import type { Model, Row } from '../../problem/model.js';
import { statedVariables } from '../../problem/named.js';
import type { Problem } from '../../problem/problem.js';
import { rowSides } from '../../problem/row-bounds.js';
import { writableModel } from '../writable-model.js';
import {
  constraintLines,
  NameSpace,
  printRange,
  rowsByConstraint,
  statedObjective,
  wrapStatement,
} from '../writing.js';
import { INFINITIES, STATEMENT_KEYWORDS } from './keywords.js';
import { inlineQuotients } from './quotients.js';

/** A problem as a `.pop` file. Its exact numbers read back exactly; its starting point is not written. */
export function writePop(problem: Problem): string {
  const { model: lifted, comments } = writableModel(compile(problem));
  const spelt = (terms: Terms, texts: readonly string[]): string => printTerms(terms, texts, exactNumeral);
  const { model, texts: variables, cancelled } = inlineQuotients(lifted, spell(lifted.names), spelt);
  const print = (terms: Terms): string => spelt(terms, variables);
  const owners = rowsByConstraint(model.rows);
  const names = spell(owners.map(([{ name }]) => name));
  const constraints = owners.flatMap((rows, i) =>
    comparisonsOf(rows, model, print).map((text) => ({
      statement: `  ${names[i]}${text}`,
      localOnly: rows[0].localOnly,
    })),
  );
  return [
    ...comments,
    ...declarations(model, variables).flatMap(wrapStatement),
    ...wrapStatement(`${problem.sense} ${print(writtenPart(statedObjective(model), 're', model.kinds))}${cancelled}`),
    ...(constraints.length > 0 ? ['subject to'] : []),
    ...constraintLines(constraints),
    '',
  ].join('\n');
}

function spell(names: readonly string[]): string[] {
  const isKeyword = (word: string): boolean => STATEMENT_KEYWORDS.includes(word) || INFINITIES.has(word);
  return new NameSpace((name) => name.replace(/["\s\p{Cc}]/gu, '_') || '_')
    .claim(names)
    .map((name) => (isPlainName(name) && !isKeyword(name.toLowerCase()) ? name : `"${name}"`));
}

/** One statement for each run of variables of a kind, which keeps their order. */
function declarations(model: Model, names: readonly string[]): string[] {
  const statements: string[] = [];
  statedVariables(model).forEach((variable, k, stated) => {
    const kind = model.kinds[variable];
    if (kind === model.kinds[stated[k - 1]]) statements[statements.length - 1] += `, ${names[variable]}`;
    else statements.push(`${kind} ${names[variable]}`);
  });
  return statements;
}

/** The statements of one constraint, each from where its name ends. */
function comparisonsOf(rows: readonly Row[], { kinds }: Model, print: (terms: Terms) => string): string[] {
  const { body: terms, matrix } = rows[0];
  if (matrix) return [`: psd([${matrix.map((row) => `[${row.map(print).join(', ')}]`).join(', ')}])`];
  const body = print(terms);
  const joint = rows.length === 2 ? complexComparison(body, rows[0], rows[1]) : undefined;
  if (joint !== undefined) return [`: ${joint}`];
  return rows.map((row) => {
    const [{ part }, { lower, upper }] = [row, rowSides(row)];
    const isLabelled = part === 'im' || rows.length === 2;
    const isWhole = part === 're' && !isLabelled && writtenPart(terms, 'im', kinds).length === 0;
    const least = part === 'abs' && isZero(lower) && !isZero(upper) ? UNBOUNDED.lower : lower;
    const text = printRange(isWhole ? body : `${part}(${body})`, { lower: least, upper }, exactNumeral);
    return `${isLabelled ? `.${part}` : ''}: ${text}`;
  });
}

/** Both parts in one comparison, where the syntax allows: it has no complex infinity, and 0i is a real bound. */
function complexComparison(body: string, reRow: Row, imRow: Row): string | undefined {
  if (![reRow.lower, reRow.upper, imRow.lower, imRow.upper].every(Number.isFinite)) return undefined;
  const [re, im] = [rowSides(reRow), rowSides(imRow)];
  const [lower, upper] = (['lower', 'upper'] as const).map((side) =>
    printNumber(fromParts(re[side], im[side]), exactNumeral),
  );
  if (lower === upper) return `${body} == ${upper}`;
  return isZero(im.lower) && isZero(im.upper) ? undefined : `${lower} <= ${body} <= ${upper}`;
}
