import { layoutOf } from '../../power/results.js';
import { Problem } from '../../problem/problem.js';
import { InputError } from '../../runtime/errors.js';
import { formatOf } from '../../runtime/files.js';
import { loadCaseStruct } from '../matpower/case-struct.js';
import { dispatchOf } from '../matpower/dispatch.js';
import { inputFormatOf } from '../registry.js';
import type { SolutionReader } from './solution.js';

/** The dispatch that a case stores, in any format that holds one. */
export const readSolvedCase: SolutionReader = async (path, files) => {
  // The tables alone are quicker to read, and the result of a power flow has no costs.
  if (formatOf(path) === 'm') return { dispatch: dispatchOf(loadCaseStruct((await files.source(path)).text, path)) };
  const read = await inputFormatOf(path)!.reader();
  const { problem } = await read(path, files, {});
  const dispatch = problem instanceof Problem ? layoutOf(problem)?.storedDispatch?.() : undefined;
  if (dispatch === undefined) throw new InputError(`${path}: the file holds no dispatch`);
  return { dispatch };
};
