import type { Point } from '../algebra/terms.js';
import type { Helpers } from '../linalg/team.js';
import type { Budget } from '../runtime/budget.js';
import type { Form } from './program/coordinates.js';
import type { VariableRanges } from './workspace.js';

export interface LocalOptions {
  /** When it is spent, the best feasible point so far is returned. */
  readonly budget?: Budget;
  /** For the factorisations, if this is the first solve of the model. */
  readonly helpers?: Helpers;
  readonly form?: Form;
  readonly seed?: number;
  /** All but the first are random. By default as many as are cheap, and a few more if those fail. */
  readonly starts?: number;
  /** The first start, in place of the model's; NaN where there is no value. */
  readonly from?: Point;
  /** Ranges for variables, in which case whole numbers are not searched for: each must be held at one. */
  readonly held?: VariableRanges;
  /** Called at every iterate, feasible or not, with the model's objective. */
  readonly onProgress?: (progress: { objective: number; maxViolation: number }) => void;
}
