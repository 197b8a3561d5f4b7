// Every plug-in of the search. A new one is a file in its folder and a line here.
import type { Separator } from './cuts/cut.js';
import { productSeparator } from './cuts/product.js';
import { quotientSeparator } from './cuts/quotient.js';
import { ratioSeparator } from './cuts/ratio.js';
import { sectorSeparator } from './cuts/sector.js';
import { extractedPoints, roundedMoments } from './heuristics/from-moments.js';
import type { Heuristic } from './heuristics/local-search.js';
import { RandomStarts } from './heuristics/random-starts.js';
import { Patching } from './orders/patches.js';
import { RaiseAll } from './orders/raise-all.js';
import { BranchAndCut } from './products/branch-and-cut.js';
import { checkerBox } from './propagators/checker-box.js';
import type { Propagator } from './propagators/propagator.js';
import type { Search } from './search.js';
import type { LastingStrengthener, StrengthenerClass } from './strengthener.js';
import { BoundTightening } from './tightening/bound-tightening.js';
import { BranchAndBound } from './tree/branch-and-bound.js';
import type { BranchingRule } from './tree/branching-rule.js';
import { LinearTree } from './tree/linear-tree.js';
import { mostFractional } from './tree/most-fractional.js';
import { spatial } from './tree/spatial.js';

export interface PlugIns {
  readonly separators: readonly Separator[];
  readonly propagators: readonly Propagator[];
  /** The first that finds a split has it. */
  readonly branchingRules: readonly BranchingRule[];
  readonly heuristics: readonly Heuristic[];
  readonly strengtheners: readonly StrengthenerClass[];
  readonly lasting: readonly (new (search: Search) => LastingStrengthener)[];
}

export const PLUG_INS: PlugIns = {
  separators: [quotientSeparator, ratioSeparator, sectorSeparator, productSeparator],
  propagators: [checkerBox],
  branchingRules: [mostFractional, spatial],
  heuristics: [roundedMoments, extractedPoints],
  strengtheners: [BoundTightening, RaiseAll, Patching, RandomStarts, BranchAndBound],
  lasting: [LinearTree, BranchAndCut],
};
