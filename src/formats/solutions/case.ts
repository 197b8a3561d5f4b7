import { dispatchOf } from '../matpower/dispatch.js';
import { withoutLinesOfMat } from '../matpower/input.js';
import { inputFormatOf } from '../registry.js';
import type { SolutionReader } from './solution.js';

/** The dispatch that a case stores. Its tables alone are read: the result of a power flow has no costs. */
export const readSolvedCase: SolutionReader = async (path, files) => {
  const load = await inputFormatOf(path)!.caseLoader!();
  return withoutLinesOfMat(async () => ({ dispatch: dispatchOf(await load(path, files)) }));
};
