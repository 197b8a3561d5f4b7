// The process that `bench` starts for one run: a bound, then a point to measure its gap by.
import { existsSync, readFileSync } from 'node:fs';
import { bracket } from '../problem/gap.js';
import { bound, solve } from '../api/index.js';
import type { Result } from '../api/result.js';
import { readInput } from '../formats/read.js';
import { DISK } from '../node/read-file.js';
import { compile } from '../problem/compile.js';
import { maxViolation, objectiveAt } from '../problem/model.js';
import { numberPoint } from '../problem/named.js';
import { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { flagOf } from '../runtime/flags.js';
import type { BenchTask, Measurement } from './row.js';

const LINUX_STATUS = '/proc/self/status';

const secondsSinceStart = (): number => performance.now() / 1000;

/** On Linux, the maximum that `resourceUsage` gives starts from the size of the parent process. */
function peakBytes(): number {
  const own = existsSync(LINUX_STATUS) ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(LINUX_STATUS, 'utf8')) : null;
  return 1024 * (own === null ? process.resourceUsage().maxRSS : Number(own[1]));
}

const send = (measurement: Measurement): Promise<unknown> =>
  new Promise((resolve) => process.send!(measurement, undefined, undefined, resolve));

/** The bound is sent at once, so that it is kept if the search for a point is killed. */
async function measure({ file, order, hierarchy, cone, solver, settings, limits }: BenchTask): Promise<void> {
  const { objective, flowLimit, dclines, contingencies, ...shape } = settings;
  const relaxation = {
    ...shape,
    order: order ?? undefined,
    hierarchy: hierarchy ?? undefined,
    cone: cone ?? undefined,
  };
  const secondsLeft = (): number => Math.max(0, limits.seconds - secondsSinceStart());
  const { problem } = await readInput(file, DISK, { objective, flowLimit, dclines, contingencies }, flagOf);
  const bounded = await bound(problem, { ...relaxation, solver, timeLimit: secondsLeft() });
  const result = { ...bounded, seconds: { ...bounded.seconds, bound: bounded.seconds.total } };
  const isLate = secondsLeft() === 0 && result.solver?.status !== 'optimal';
  const measurement: Measurement = {
    outcome: isLate ? 'time-limit' : 'finished',
    error: isLate ? `stopped at the time limit of ${limits.seconds} s` : null,
    peakBytes: peakBytes(),
    result,
  };
  await send(measurement);
  if (!(problem instanceof Problem) || result.status !== 'bounded' || isLate) return;
  const complete = await withPoint(problem, result, secondsLeft());
  const error = `the time limit of ${limits.seconds} s came before a point was found`;
  const isCutShort = complete.point === null && secondsLeft() === 0;
  await send({ ...measurement, ...(isCutShort && { outcome: 'time-limit', error }), result: complete });
}

/** A minimiser from the moments is global, so the local solver is needed only without one. */
async function withPoint(problem: Problem, result: Result, timeLimit: number): Promise<Result> {
  const model = compile(problem);
  const local = result.minimizers === null ? await solve(problem, { timeLimit }) : undefined;
  const point = local === undefined ? result.minimizers![0] : local.point;
  if (point === null) return result;
  const values = numberPoint(model, point);
  const least = model.sense === 1 ? result.lowerBound! : -result.upperBound!;
  const proved = local?.pointVerified ? (local.upperBound ?? local.lowerBound)! : undefined;
  return {
    ...result,
    ...bracket(model.sense, least, proved === undefined ? objectiveAt(model, values) : model.sense * proved),
    pointVerified: proved !== undefined,
    point,
    maxViolation: maxViolation(model, values),
    buses: local?.buses ?? null,
    generators: local?.generators ?? null,
    seconds: { ...result.seconds, local: local?.seconds.total ?? 0 },
  };
}

// If the sweep is killed, nobody is left to take the result.
process.on('disconnect', () => process.exit());
void measure(JSON.parse(process.argv[2]))
  .catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return send({ outcome: 'refused', error: error.message, peakBytes: peakBytes(), result: null });
  })
  .then(() => process.exit());
