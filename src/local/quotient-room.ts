import { derivedBounds, type Model } from '../problem/model.js';

/** As a share of a bound's size, or of the distance between the two. */
const ROOM = 0.1;

/**
 * Widens the bounds that were derived for quotients. They follow from the other rows, but a barrier method gives a
 * bound so near the optimum some of the multiplier that belongs to the user's constraint.
 */
export function withRoomForQuotients(model: Model): Model {
  if (model.quotients === undefined) return model;
  const derived = derivedBounds(model);
  const rows = model.rows.map((row) => {
    if (!derived.has(row.name)) return row;
    const { lower, upper } = row;
    const roomAt = (bound: number): number => ROOM * (upper - lower < Infinity ? upper - lower : Math.abs(bound));
    return { ...row, lower: row.part === 'abs' ? lower : lower - roomAt(lower), upper: upper + roomAt(upper) };
  });
  return { ...model, rows };
}
