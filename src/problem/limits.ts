import { isEquation } from './binding.js';
import { derivedBounds, type Model, type Row } from './model.js';

/** How a problem's author sees its rows, when something has to give. */
export interface Limits {
  /** The other rows are laws, which are blamed last. */
  isLimit(row: Row): boolean;
  /** What it costs to loosen the row by 1: Infinity for a rule of the model, which its author cannot loosen. */
  firmness(row: Row): number;
  /** The constraint to name where the row is part of a conflict. */
  blame(row: Row): string;
}

export function statedInequalities(model: Model): Limits {
  const [derived, added] = [derivedBounds(model), new Set(model.quotients?.flatMap(({ rows }) => rows))];
  return {
    isLimit: (row) => !isEquation(row) && !derived.has(row.name),
    firmness: ({ name }) => (added.has(name) ? Infinity : 1),
    blame: ({ name }) => name,
  };
}
