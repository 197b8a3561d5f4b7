import { InputError } from '../runtime/errors.js';
import type { Kinds, VariableKind } from './monomial.js';

/**
 * Every variable made so far. A name and a kind identify a variable, so `real('x')` is the same one wherever it is
 * written. The numbers depend on the history of the process: nothing that is stored or shown may depend on them.
 */
const names: string[] = [];
const kinds: VariableKind[] = [];
const numbers: Record<VariableKind, Map<string, number>> = {
  complex: new Map(),
  real: new Map(),
  binary: new Map(),
  integer: new Map(),
};

export const variableNames: readonly string[] = names;
export const variableKinds: Kinds = kinds;

export function internVariable(name: string, kind: VariableKind): number {
  if (typeof name !== 'string' || name === '') {
    throw new InputError(`a variable needs a name, but got ${JSON.stringify(name)}`);
  }
  let variable = numbers[kind].get(name);
  if (variable === undefined) {
    variable = newVariable(name, kind);
    numbers[kind].set(name, variable);
  }
  return variable;
}

/** A variable that is no other, whatever its name. */
export function newVariable(name: string, kind: VariableKind): number {
  kinds.push(kind);
  return names.push(name) - 1;
}
