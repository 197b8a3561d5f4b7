/** MATLAB's functions that take or make structs and strings. */
import { InputError } from '../../runtime/errors.js';
import { Cell, Matrix, Struct, type Value } from './values.js';

export type ValueFunction = (args: readonly Value[], line: number) => Value;

const truth = (holds: boolean): Matrix => Matrix.scalar(Number(holds)).withLogical(true);

function asName(value: Value | undefined): string {
  if (typeof value !== 'string') throw new InputError("expected a field's name");
  return value;
}

function struct(args: readonly Value[], line: number): Struct {
  if (args.length % 2 === 1) throw new InputError('struct takes names and values in pairs');
  const made = new Struct();
  for (let k = 0; k < args.length; k += 2) {
    if (args[k + 1] instanceof Cell) throw new InputError('arrays of structs are not supported');
    made.set(asName(args[k]), args[k + 1], line);
  }
  return made;
}

function rmfield([owner, names]: readonly Value[]): Struct {
  if (!(owner instanceof Struct)) throw new InputError('rmfield needs a struct');
  for (const name of (names instanceof Cell ? names.rows.flat() : [names]).map(asName)) {
    if (!owner.fields.delete(name)) throw new InputError(`there is no field ${name} to remove`);
  }
  return owner;
}

export const STRUCT_FUNCTIONS = new Map<string, ValueFunction>([
  ['struct', struct],
  ['rmfield', rmfield],
  ['isfield', ([owner, name]) => truth(owner instanceof Struct && owner.fields.has(asName(name)))],
]);
