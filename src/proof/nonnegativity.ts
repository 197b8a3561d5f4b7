import type { Combination } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { Premises } from './premises.js';
import { Region } from './region.js';
import { Rejection } from './rejection.js';
import { leastRemainder } from './rules/identity.js';
import type { Knowledge } from './rules/rule.js';

/**
 * Whether an identity proves that the model's objective is not negative on its rows. The remainder is bounded over their
 * box, and also over all points: only there are its terms absorbed, which a polynomial with a zero in the box needs.
 */
export function provesNonnegative(model: Model, combination: Combination): boolean {
  const premises = new Premises(model);
  const holdsOver = (rows: Premises): boolean => {
    const knowledge: Knowledge = {
      premises,
      fact: (id) => premises.fact(id),
      regionWithin: () => Region.of(rows),
      leeway: { objective: 0, fact: 0 },
      lowering: () => 0,
      boundOfCase: () => -Infinity,
    };
    return (
      leastRemainder({ ...combination, rule: 'identity', id: 0, target: 'objective', within: [] }, knowledge).least >= 0
    );
  };
  try {
    return holdsOver(premises) || (model.rows.length > 0 && holdsOver(new Premises({ ...model, rows: [] })));
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}
