import { extractPoints, suggestPoint } from '../../relaxation/extraction/index.js';
import type { Heuristic } from './local-search.js';

/** How many of the points that flat moments encode are tried as starts. */
const EXTRACTED_STARTS = 4;

/** Splitting moments cannot be stopped, and its cost grows with the cube of the number of atoms. */
const MOST_ATOMS = 12;

/** The point nearest to the first-order moments, which often leads out of a poor local optimum. */
export const roundedMoments: Heuristic = { starts: (moments) => [suggestPoint(moments)] };

/** The atoms of the moment matrices, once every clique is above the first order. */
export const extractedPoints: Heuristic = {
  starts: (moments) =>
    moments.cliques.every(({ order }) => order > 1)
      ? extractPoints(moments, MOST_ATOMS).slice(0, EXTRACTED_STARTS)
      : [],
};
