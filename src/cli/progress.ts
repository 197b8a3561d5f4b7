import type { Iteration } from '../api/options.js';
import type { Progress } from '../api/result.js';
import { printBound, printPercent } from '../report/numbers.js';

const ERASE_LINE = '\r\x1b[2K';
const DEFAULT_COLUMNS = 80;

let isShowing = false;

export function showProgress({ stage, lowerBound, upperBound, gap, nodes, seconds }: Progress): void {
  const parts = [
    `${seconds.toFixed(1)} s`,
    gap !== null && `gap ${printPercent(gap)}`,
    nodes > 0 && `nodes ${nodes}`,
    lowerBound !== null && `lower ${printBound(lowerBound, 'down')}`,
    upperBound !== null && `upper ${printBound(upperBound, 'up')}`,
    stage,
  ];
  showLine(parts.filter(Boolean).join('   '));
}

export function logIteration({ iteration, value, safeBound }: Iteration): void {
  const [estimate, bound] = [value, safeBound].map((number) => (number?.toExponential(9) ?? '-').padStart(17));
  eraseProgress();
  process.stderr.write(`iteration ${`${iteration}`.padStart(4)}   objective ${estimate}   safe bound ${bound}\n`);
}

/** Rewrites one line on stderr, if that is a terminal. */
export function showLine(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const width = (process.stderr.columns || DEFAULT_COLUMNS) - 1;
  process.stderr.write(ERASE_LINE + text.replace(/\p{Cc}/gu, ' ').slice(0, width));
  isShowing = true;
}

export function eraseProgress(): void {
  if (isShowing) process.stderr.write(ERASE_LINE);
  isShowing = false;
}
