/** The gap at which `certify` stops by default. */
export const DEFAULT_GAP = 1e-3;

/** The ends of the interval that holds the optimum, in the user's sense; null where unknown. */
export interface Bracket {
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  readonly gap: number | null;
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);

/** What the `gap` field, and the solvers' tolerances, are relative to. */
export const gapUnit = (objective: number): number => Math.max(1, Math.abs(objective));

/** A bound and the cost of a point, both of the minimised objective, as the user's lower and upper bound. */
export function bracket(sense: 1 | -1, bound: number, objective: number): Bracket {
  const least = bound < Infinity ? bound : -Infinity;
  const [lower, upper] = sense === 1 ? [least, objective] : [-objective, -least];
  return {
    lowerBound: finiteOrNull(lower),
    upperBound: finiteOrNull(upper),
    gap: finiteOrNull(Math.max(0, objective - least) / gapUnit(objective)),
  };
}
