import type { Numeral } from '../algebra/numeral.js';
import { printNumber } from '../algebra/print.js';
import type { Sides } from '../algebra/relation.js';
import type { Terms } from '../algebra/terms.js';
import { mapCoefficients } from '../algebra/written-terms.js';
import { negative } from '../algebra/written.js';
import type { Model, Row } from '../problem/model.js';

/** Heads the rows that are written as comments. Were they constraints, a bound on the file could assume them. */
export const LOCAL_ONLY_COMMENT = '# Left out, because no bound may assume them; points of the original obey them:';

const LINE_WIDTH = 100;

/** Hands out distinct names that a format can spell. */
export class NameSpace {
  private readonly taken: Set<string>;

  /** `respell` gives a name that the format can spell, and returns such a name unchanged. */
  constructor(
    private readonly respell: (name: string) => string,
    reserved: readonly string[] = [],
  ) {
    this.taken = new Set(reserved);
  }

  /** One name for each wish. Wishes that need no change are granted first, so no changed one displaces them. */
  claim(wishes: readonly string[]): string[] {
    const granted = wishes.map((wish) => (this.respell(wish) === wish && this.take(wish) ? wish : undefined));
    const lastSuffix = new Map<string, number>();
    return granted.map((name, index) => {
      if (name !== undefined) return name;
      const stem = this.respell(wishes[index]);
      let suffix = lastSuffix.get(stem) ?? 0;
      while (!this.take(suffix === 0 ? stem : `${stem}_${suffix}`)) suffix++;
      lastSuffix.set(stem, suffix);
      return suffix === 0 ? stem : `${stem}_${suffix}`;
    });
  }

  private take(name: string): boolean {
    if (this.taken.has(name)) return false;
    this.taken.add(name);
    return true;
  }
}

/** ASCII letters, digits and underscores, beginning with a letter. */
export function toIdentifier(name: string): string {
  const word = name.replace(/[\])]$/, '').replace(/\W+/g, '_');
  return /^[a-z]/i.test(word) ? word : `n${word}`;
}

/** The objective as the user stated it. */
export const statedObjective = ({ objective, sense }: Model): Terms =>
  sense < 0 ? mapCoefficients(objective, negative) : objective;

/** The rows of each constraint: one, or those of its real and its imaginary part. */
export function rowsByConstraint(rows: readonly Row[]): Row[][] {
  const constraints: Row[][] = [];
  for (const row of rows) {
    const last = constraints.at(-1);
    if (last?.[0].name === row.name) last.push(row);
    else constraints.push([row]);
  }
  return constraints;
}

/** `lower <= body <= upper` without its infinite sides. */
export function printRange(body: string, sides: Sides, numeral: Numeral, equals = '=='): string {
  const [lower, upper] = [printNumber(sides.lower, numeral), printNumber(sides.upper, numeral)];
  if (lower === upper) return `${body} ${equals} ${upper}`;
  if (sides.upper.re === Infinity) return `${body} >= ${lower}`;
  return sides.lower.re === -Infinity ? `${body} <= ${upper}` : `${lower} <= ${body} <= ${upper}`;
}

/** Breaks a long statement after a `+`, `-` or `,`, where each of the languages reads on. */
export function wrapStatement(statement: string): string[] {
  const lines = [''];
  for (const piece of statement.split(/(?<= [-+]|,)(?= )/)) {
    const line = lines.length - 1;
    if (lines[line] === '' || lines[line].length + piece.length <= LINE_WIDTH) lines[line] += piece;
    else lines.push(`   ${piece}`);
  }
  return lines;
}

/** The lines of the constraints, with the local-only ones last and commented out. */
export function constraintLines(constraints: readonly { statement: string; localOnly: boolean }[]): string[] {
  const linesOf = (localOnly: boolean): string[] =>
    constraints.filter((each) => each.localOnly === localOnly).flatMap(({ statement }) => wrapStatement(statement));
  const omitted = linesOf(true).map((line) => `# ${line}`);
  return [...linesOf(false), ...(omitted.length > 0 ? [LOCAL_ONLY_COMMENT] : []), ...omitted];
}
