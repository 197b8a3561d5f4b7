// Work that threads may share. Each thread has an instance of the kernels, on one memory. The variables that an
// index.ts exports are copied from the caller's instance to the helpers'; all others are a thread's own.

/** Supplied by `Arena`: returns when `runTask` has been called, by some thread, for each index below the count. */
declare function shareTasks(task: u32, argument: usize, count: i32): void;

/** Less than this is done before another thread has heard of it. */
const FLOPS_WORTH_SHARING = 2e5;

/** The threads that have room for their scratch, and those of them that are at work. Both count the caller's. */
export let mostThreads: i32 = 1;
export let activeThreads: i32 = 1;
/** Set by `Arena`: 64 bytes for the arguments of tasks that have no record of their own. */
export let sharedArguments: usize;
/** The caller's is 0. */
export let thread: i32 = 0;
let isInTask = false;

export function isWorthSharing(flops: f64): bool {
  return activeThreads > 1 && !isInTask && flops >= FLOPS_WORTH_SHARING;
}

/** Tasks begin in the order of their indices. No task may write what another reads or writes. */
export function forEachTask<T>(task: (argument: T, index: i32) => void, argument: T, count: i32, flops: f64): void {
  if (count > 1 && isWorthSharing(flops)) shareTasks(task.index, changetype<usize>(argument), count);
  else for (let index = 0; index < count; index++) task(argument, index);
}

export function runTask(task: u32, argument: usize, index: i32, onThread: i32): void {
  thread = onThread;
  isInTask = true;
  call_indirect<void>(task, argument, index);
  isInTask = false;
}
