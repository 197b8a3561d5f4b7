import { isEquation } from './binding.js';
import type { Row } from './model.js';

/** How a problem's author sees its rows, when something has to give. */
export interface Limits {
  /** The other rows are laws, which are blamed last. */
  isLimit(row: Row): boolean;
  /** What it costs to loosen the row by 1. */
  firmness(row: Row): number;
}

export const INEQUALITIES: Limits = { isLimit: (row) => !isEquation(row), firmness: () => 1 };
