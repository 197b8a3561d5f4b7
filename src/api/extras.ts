// A result may outlive its run by far, so its extras are made here, where no closure can reach a solver's memory.
import type { Point } from '../algebra/terms.js';
import type { FactId } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import type { Step } from '../proof/rules/table.js';
import { encodeCertificate, type Certificate } from '../proof/format/encoding.js';
import { pruneSteps } from '../proof/format/prune.js';
import type { Result } from './result.js';

/** Computes on first use, and then lets go of the arguments. They must be plain data. */
export function deferred<Data extends unknown[], Value>(make: (...data: Data) => Value, ...data: Data): () => Value {
  let state: { data: Data } | { value: Value } = { data };
  return () => ('value' in state ? state : (state = { value: make(...state.data) })).value;
}

export const ABSENT = (): null => null;

export const deferredCertificate = (
  model: Model,
  steps: readonly Step[],
  point?: Point,
  wanted?: readonly FactId[],
): (() => Certificate) => deferred(encodeCertificate, model, pruneSteps(steps, wanted), point);

/** Adds properties that JSON and printing leave out. */
export function withExtras<Extras extends object>(
  result: Result,
  getters: { [Key in keyof Extras]: () => Extras[Key] },
): Result & Extras {
  for (const [name, get] of Object.entries<() => unknown>(getters)) Object.defineProperty(result, name, { get });
  return result as Result & Extras;
}
