import type { Dispatch } from '../../power/dispatch.js';
import type { NamedValue } from '../../problem/given.js';
import type { Problem } from '../../problem/problem.js';
import type { Named, ReaderFiles } from '../format.js';

/** What a file says of a point: values by name, a network's tables, or both. */
export interface GivenSolution {
  readonly values?: readonly NamedValue[];
  readonly dispatch?: Dispatch;
}

/** `problem` is the one to be judged, for formats that give values by their place. */
export type SolutionReader = (path: string, files: ReaderFiles, problem: Problem) => Promise<GivenSolution>;

export interface SolutionFormat extends Named {
  /** Imports the reader, so that a run loads only the one that it needs. */
  reader(): Promise<SolutionReader>;
}
