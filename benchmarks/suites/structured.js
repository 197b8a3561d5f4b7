import { dataPath, references } from '../support/data.js';
import { polycert } from '../support/polycert.js';
import { figure, percent, requirement, table } from '../support/report.js';

export const about = 'certify to 0.01% on problems with a structure that must be found, in 60 s on one thread';

const LIMITS = ['--gap', '0.01%', '--threads', '1', '--time-limit', '60'];

export function run(settings) {
  const printRow = table('Problem', 'Status', 'Both sides proved', 'Gap %', 'Seconds', 'Last round');
  const outcomes = settings.pick(references('structured')).map(({ file, optimum }) => {
    const { result, wall } = polycert(settings, ['certify', dataPath('structured', file), ...LIMITS]);
    const { status, lowerBound, upperBound } = result;
    const isProved = result.verified && result.pointVerified;
    printRow(file, status, isProved, percent(result.gap), figure(wall), result.rounds.at(-1).detail);
    const slack = 1e-9 * Math.max(1, Math.abs(optimum));
    const isWrong =
      typeof optimum === 'number' &&
      ((lowerBound ?? -Infinity) > optimum + slack || (upperBound ?? Infinity) < optimum - slack);
    return { isOpen: status !== 'optimal' || !isProved, isWrong };
  });
  const open = outcomes.filter(({ isOpen }) => isOpen).length;
  requirement(!outcomes.some(({ isWrong }) => isWrong), 'every interval holds the known optimum');
  requirement(open <= 2, `all but two end optimal with both sides proved (${open} do not)`);
}
