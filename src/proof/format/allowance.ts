import type { Model } from '../../problem/model.js';
import { WorkBudget } from '../budget.js';
import type { Certificate } from './encoding-schema.js';

/** What is allowed in any case, for each unit of a certificate's size, and for each term of the problem. */
const OPERATIONS = { free: 20e6, perUnit: 20, perTerm: 2000, perTermAndIdentity: 30, perTermAndMove: 0.25 };
const BYTES = { free: 150e6, perUnit: 70, perTerm: 5000 };
/** A short step may still cite every row. In a large problem the steps that do are long. */
const MOST_TERMS_OF_A_SHORT_STEP = 20_000;

/** The units of a fraction that is new. Any other value is one unit, since repeating it costs a packed file nothing. */
const NEW_FRACTION = 75;

/** The budget for checking a certificate against a model. docs/limits.md gives the same rule in words. */
export function budgetFor(model: Model, certificate: Certificate): WorkBudget {
  const { units, identities, moves } = sizeOf(certificate);
  const terms = model.rows.reduce(
    (sum, { body, matrix }) => sum + (matrix ? matrix.length ** 3 + matrix.flat(2).length : 1 + body.length),
    model.objective.length,
  );
  const forEachTerm = OPERATIONS.perTermAndIdentity * identities + OPERATIONS.perTermAndMove * moves;
  const forSteps = forEachTerm * Math.min(terms, MOST_TERMS_OF_A_SHORT_STEP);
  return new WorkBudget({
    operations: OPERATIONS.free + OPERATIONS.perUnit * units + OPERATIONS.perTerm * terms + forSteps,
    bytes: BYTES.free + BYTES.perUnit * units + BYTES.perTerm * terms,
  });
}

function sizeOf({ steps }: Certificate): { units: number; identities: number; moves: number } {
  const isNew = recentNumbers();
  let [units, identities] = [0, 0];
  const visit = (value: unknown): void => {
    units += typeof value === 'number' && !Number.isSafeInteger(value) && isNew(value) ? NEW_FRACTION : 1;
    if (value === 'identity') identities++;
    else if (typeof value === 'object' && value !== null)
      for (const part of Array.isArray(value) ? value : Object.values(value)) visit(part);
  };
  visit(steps);
  const moves = steps.reduce((sum, step) => sum + (step.rule === 'tree' ? step.moves.length : 0), 0);
  return { units, identities, moves };
}

/** Tells whether a number is new, and remembers it until another takes its slot. */
function recentNumbers(): (x: number) => boolean {
  const slots = new Float64Array(2 ** 16);
  const bits = new DataView(new ArrayBuffer(8));
  return (x) => {
    bits.setFloat64(0, x);
    // Knuth's multiplicative hash.
    const slot = Math.imul(bits.getInt32(0) ^ bits.getInt32(4), 0x9e3779b1) >>> 16;
    const isNew = slots[slot] !== x;
    slots[slot] = x;
    return isNew;
  };
}
