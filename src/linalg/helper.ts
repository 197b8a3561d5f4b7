// A helper thread. kernels.config.js turns this module into the text of `help`.
import * as board from './board.js';

/** A helper leaves after this long without work, so nobody has to end it, and the memory can be freed. */
const IDLE_MILLISECONDS = 2000;

export function help({ module, memory, slots, variables, thread }: board.Assignment): void {
  const refuse = (): never => {
    throw new Error('a task may neither allocate nor share its work');
  };
  const imports = { env: { memory }, heap: { growMemory: refuse }, tasks: { shareTasks: refuse } };
  const { exports } = new WebAssembly.Instance(module, imports);
  const own = board.exportedVariables(exports);
  const runTask = exports.runTask as board.RunTask;
  let briefing = 0;
  while (awaitWork(slots)) {
    const index = board.claimTask(slots);
    if (index < 0) continue;
    try {
      if (briefing !== slots[board.BRIEFING]) {
        briefing = slots[board.BRIEFING];
        own.forEach((variable, k) => (variable.value = variables[k]));
      }
      runTask(slots[board.TASK], slots[board.ARGUMENT], index, thread);
    } catch (error) {
      Atomics.store(slots, board.HAS_FAILED, 1);
      throw error;
    } finally {
      if (Atomics.sub(slots, board.UNFINISHED, 1) === 1) Atomics.notify(slots, board.UNFINISHED);
    }
  }
  Atomics.store(slots, board.IS_ENLISTED + thread, 0);
}

function awaitWork(slots: Int32Array): boolean {
  for (let spin = 0; spin < board.SPINS; spin++) if (Atomics.load(slots, board.UNCLAIMED) > 0) return true;
  return Atomics.wait(slots, board.UNCLAIMED, 0, IDLE_MILLISECONDS) !== 'timed-out';
}
