// The verdict on the user's own solution, in words.
import { sizeOfChange } from '../api/check/differences.js';
import type { Change, JudgedSolution, Move, Result } from '../api/result.js';
import type { Violation } from '../power/violations.js';
import { printAmount, printFixed, printNearest, printPercent, printValue } from './numbers.js';

export type Judged = Result & { readonly stored: JudgedSolution };

const MOST_SHOWN = 5;
const AMOUNT_DIGITS = 4;
/** A change below this share of the largest is not worth naming. */
const LEAST_CHANGE = 1e-3;

export const isJudged = (result: Result): result is Judged => result.stored?.verdict !== undefined;

export const printMeasure = ({ amount, unit }: Violation | Move, digits = AMOUNT_DIGITS): string =>
  `${printNearest(amount, digits)} ${unit}`.trim();

/** What the verdict means, as a clause. */
export function judgementOn({ stored, verified, sense, lowerBound, upperBound, status }: Judged): string {
  const [worst] = stored.violations;
  const bound = sense === 'minimize' ? lowerBound : upperBound;
  const width = bound === null ? undefined : Math.abs((stored.repairedObjective ?? stored.objective) - bound);
  const mayBeZero = bound !== null && bound * stored.objective <= 0;
  const gap =
    width !== undefined &&
    (mayBeZero ? `${printAmount(width)} (absolute)` : printPercent(width / Math.abs(stored.objective)));
  switch (stored.verdict) {
    case 'optimal':
      return stored.pointVerified
        ? `the given solution is proved to be within ${gap} of the global optimum`
        : `the given solution seems to be within ${gap} of the global optimum, but its feasibility is numerical, not proved`;
    case 'suboptimal':
      return `a better solution was found, which gains ${printSaving(stored)}`;
    case 'infeasible': {
      if (worst === undefined) return 'it is proved that no point meets the constraints';
      const others = status === 'infeasible' && verified ? ', and no point meets all the constraints' : '';
      return `the given solution violates ${worst.constraint} by ${printMeasure(worst)}${others}`;
    }
    case 'undecided': {
      if (stored.repair === null)
        return 'no feasible point was found beside the given solution, and none was ruled out';
      const lack = gap && verified ? `the bound leaves a gap of ${gap}` : 'no bound was proved';
      return `the given solution is feasible, and none clearly better was found, but ${lack}`;
    }
  }
}

function printSaving({ excess, objective }: JudgedSolution): string {
  const saving = Math.abs(excess!);
  return `${printNearest(saving, 6)}${objective === 0 ? '' : ` (${printNearest((100 * saving) / Math.abs(objective), 3)}%)`}`;
}

export function printRepair({ repair, moves }: JudgedSolution): string | undefined {
  if (!repair) return undefined;
  return `a feasible point lies within ${moves.map((move) => printMeasure(move, 2)).join(', ')}`;
}

/** Those that are worth naming, largest first. */
export const notableChanges = ({ changes }: JudgedSolution): Change[] =>
  changes.filter((change) => sizeOfChange(change) > LEAST_CHANGE * sizeOfChange(changes[0]));

/** Labels and texts for a summary. */
export function judgementLines({ stored }: Judged): [label: string, text: string][] {
  const repair = printRepair(stored);
  const list = (label: string, texts: readonly string[]): [string, string][] =>
    [
      ...texts.slice(0, MOST_SHOWN),
      ...(texts.length > MOST_SHOWN ? [`and ${texts.length - MOST_SHOWN} more with --json`] : []),
    ].map((text, at) => [at === 0 ? label : '', text]);
  return [
    ['objective', `${printNearest(stored.objective)} as given`],
    ...list('repair', repair === undefined ? [] : [repair]),
    ...list(
      'violates',
      stored.violations.map((each) => `${each.constraint} by ${printMeasure(each)}`),
    ),
    ...list('move', stored.verdict === 'suboptimal' ? notableChanges(stored).map(printChange) : []),
  ];
}

function printChange({ variable, row, bus, given, best }: Change): string {
  if (row === undefined) return `${variable} from ${printValue(given)} to ${printValue(best)}`;
  return `unit ${row} at bus ${bus} from ${printFixed(given as number, 2)} to ${printFixed(best as number, 2)} MW`;
}
