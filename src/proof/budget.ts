import { Rejection } from './rejection.js';

/**
 * What checking one certificate may cost. It is counted and not timed, so the verdict is the same on every machine.
 * It can only refuse: no proof rests on it. The arithmetic charges whichever budget is running, and none runs while
 * polycert checks its own steps.
 */
export class WorkBudget {
  operations = 0;
  /** Bytes held until the end, bytes held until the end of the step, and the most that both have been together. */
  kept = 0;
  scratch = 0;
  peak = 0;

  constructor(readonly allowed: { readonly operations: number; readonly bytes: number }) {}

  /** `work` must not be asynchronous. */
  run<T>(work: () => T): T {
    return charging(this, work);
  }
}

let running: WorkBudget | undefined;

function charging<T>(budget: WorkBudget, work: () => T): T {
  const outer = running;
  running = budget;
  try {
    return work();
  } finally {
    running = outer;
  }
}

export const isCounting = (): boolean => running !== undefined;

/** Call it before the work. One operation is a product and a sum of numbers of up to 256 bits, or of intervals. */
export function spend(operations: number): void {
  if (running === undefined) return;
  running.operations += operations;
  if (running.operations > running.allowed.operations) throw overdrawn('work');
}

/** Memory that is free again when the step has been checked. */
export function occupy(bytes: number): void {
  if (running === undefined) return;
  running.scratch += bytes;
  running.peak = Math.max(running.peak, running.kept + running.scratch);
  if (running.peak > running.allowed.bytes) throw overdrawn('memory');
}

/** Memory that outlasts the step. */
export function keep(bytes: number): void {
  if (running === undefined) return;
  running.kept += bytes;
  occupy(0);
}

/** The next step starts with no scratch memory. */
export function endStep(): void {
  if (running !== undefined) running.scratch = 0;
}

const overdrawn = (what: string): Rejection =>
  new Rejection(`it needs more ${what} than is allowed for a certificate of its size`);
