import { PI } from '../../algebra/elementary.js';
import {
  absolute,
  computed,
  doubleOf,
  plus,
  valueOf,
  type Arithmetic,
  type Numeral,
} from '../../algebra/case-numeral.js';
import { InputError } from '../../runtime/errors.js';
import { ENCLOSURES } from './enclosures.js';
import { nonzeroPositions } from './indexing.js';
import { broadcast, realResult, SERIES_WEIGHT } from './operators.js';
import { asScalar, Matrix, type Allocator } from './values.js';

interface Builtin {
  /** The numbers of arguments that it takes. */
  readonly arities: readonly number[];
  call(args: readonly Matrix[], memory: Allocator): Matrix;
}

const constant = (value: Numeral, isLogical = false): Builtin => ({
  arities: [0],
  call: () => Matrix.scalar(value).withLogical(isLogical),
});

const entrywise = (change: (entry: number, numeral: Numeral) => Numeral): Builtin => ({
  arities: [1],
  call: ([matrix], memory) => memory.map(matrix, change),
});

const enclosed = (name: keyof typeof ENCLOSURES): Builtin => ({
  arities: [1],
  call: ([matrix], memory) =>
    memory.map(matrix, (entry, numeral) => {
      if (name !== 'sqrt') memory.charge(SERIES_WEIGHT);
      return computed(realResult(Math[name](entry), entry, 'the result'), () => ENCLOSURES[name](valueOf(numeral)));
    }),
});

const predicate = (test: (entry: number) => boolean): Builtin => ({
  arities: [1],
  call: ([matrix], memory) => memory.map(matrix, (entry) => Number(test(entry))).withLogical(true),
});

const filled = (value: number): Builtin => ({
  arities: [1, 2],
  call(args, memory) {
    const sizes = args.length === 1 && args[0].length === 2 ? [...args[0].data] : args.map(asScalar);
    const [rows, columns = rows] = sizes.map(asSize);
    return memory.fill(rows, columns, () => value);
  },
});

/** Folds a vector, or each column of a matrix. */
function fold(matrix: Matrix, combine: Arithmetic, start: number, memory: Allocator): Matrix {
  const isVector = matrix.rows === 1 || matrix.shape === '0x0';
  const [height, width] = isVector ? [matrix.length, 1] : [matrix.rows, matrix.columns];
  memory.charge(matrix.length);
  return memory.fill(1, width, (_, j) => {
    let folded: Numeral = start;
    for (let i = 0; i < height; i++) folded = memory.weighed(combine(folded, matrix.numeral(j * height + i)));
    return folded;
  });
}

/** MATLAB's min and max pass over NaN. */
function extreme(pick: (a: number, b: number) => number): Builtin {
  const combine: Arithmetic = (a, b) => (Number.isNaN(b) || pick(doubleOf(a), doubleOf(b)) === doubleOf(a) ? a : b);
  return {
    arities: [1, 2],
    call([a, b], memory) {
      if (b !== undefined) return broadcast(a, b, combine, memory);
      return a.length === 0 ? memory.zeros(0, 0) : fold(a, combine, NaN, memory);
    },
  };
}

function find([matrix]: readonly Matrix[], memory: Allocator): Matrix {
  const found = nonzeroPositions(matrix, memory).map((position) => position + 1);
  return matrix.rows === 1 ? new Matrix(1, found.length, found) : new Matrix(found.length, 1, found);
}

function size([{ rows, columns }, dimension]: readonly Matrix[]): Matrix {
  if (dimension === undefined) return new Matrix(1, 2, Float64Array.of(rows, columns));
  return Matrix.scalar([rows, columns][asSize(asScalar(dimension)) - 1] ?? 1);
}

function asSize(value: number): number {
  if (!Number.isInteger(value)) throw new InputError(`a size must be a whole number, but got ${value}`);
  return Math.max(0, value);
}

const BUILTINS = new Map<string, Builtin>([
  ...(Object.keys(ENCLOSURES) as (keyof typeof ENCLOSURES)[]).map((name) => [name, enclosed(name)] as const),
  ['abs', entrywise((_, numeral) => absolute(numeral))],
  ['floor', entrywise(Math.floor)],
  ['ceil', entrywise(Math.ceil)],
  ['round', entrywise((entry) => Math.sign(entry) * Math.round(Math.abs(entry)))],
  ['pi', constant({ double: Math.PI, value: PI })],
  ['Inf', constant(Infinity)],
  ['inf', constant(Infinity)],
  ['NaN', constant(NaN)],
  ['nan', constant(NaN)],
  ['true', constant(1, true)],
  ['false', constant(0, true)],
  ['isinf', predicate((entry) => Math.abs(entry) === Infinity)],
  ['isnan', predicate(Number.isNaN)],
  ['zeros', filled(0)],
  ['ones', filled(1)],
  ['min', extreme(Math.min)],
  ['max', extreme(Math.max)],
  ['sum', { arities: [1], call: ([matrix], memory) => fold(matrix, plus, 0, memory) }],
  ['find', { arities: [1], call: find }],
  ['size', { arities: [1, 2], call: size }],
  ['numel', { arities: [1], call: ([{ length }]) => Matrix.scalar(length) }],
  ['length', { arities: [1], call: ([m]) => Matrix.scalar(m.length === 0 ? 0 : Math.max(m.rows, m.columns)) }],
  ['isempty', { arities: [1], call: ([{ length }]) => Matrix.scalar(Number(length === 0)).withLogical(true) }],
]);

export function findBuiltin(name: string, argumentCount: number): Builtin['call'] {
  const builtin = BUILTINS.get(name);
  if (builtin === undefined) throw new InputError(`${name} is neither a variable nor a function that is supported`);
  if (!builtin.arities.includes(argumentCount)) {
    throw new InputError(`${name} is supported with ${builtin.arities.join(' or ')} arguments, not ${argumentCount}`);
  }
  return builtin.call;
}
