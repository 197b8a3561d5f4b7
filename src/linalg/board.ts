// What a caller and its helpers tell each other, through shared memory.

/** The places in `Board.slots`. Counters that threads fight over lie a cache line apart. */
export const UNCLAIMED = 0;
export const UNFINISHED = 16;
export const TASK = 32;
export const ARGUMENT = 33;
export const COUNT = 34;
/** Grows whenever the variables may have changed. */
export const BRIEFING = 35;
export const HAS_FAILED = 36;
/** From here on, by thread: 1 from when it is started until it leaves for lack of work. */
export const IS_ENLISTED = 48;

/** About 50 microseconds. A longer wait is spent asleep, and leaves the core to others. */
export const SPINS = 5000;

export interface Board {
  readonly slots: Int32Array;
  /** The caller's values of the kernels' exported variables. */
  readonly variables: Float64Array;
}

/** All that a helper thread is given. */
export interface Assignment extends Board {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
}

export type RunTask = (task: number, argument: number, index: number, thread: number) => void;

export function exportedVariables(exports: WebAssembly.Exports): WebAssembly.Global[] {
  return Object.values(exports).filter((value) => value instanceof WebAssembly.Global);
}

/** The index of a task that is now this thread's, or -1. A job cannot end, or be replaced, while one of its tasks is held. */
export function claimTask(slots: Int32Array): number {
  for (let left = Atomics.load(slots, UNCLAIMED); left > 0; left = Atomics.load(slots, UNCLAIMED)) {
    if (Atomics.compareExchange(slots, UNCLAIMED, left, left - 1) === left) return slots[COUNT] - left;
  }
  return -1;
}
