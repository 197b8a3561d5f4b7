import { InputError } from '../../runtime/errors.js';
import { nonzeroPositions } from './indexing.js';
import { broadcast, realResult } from './operators.js';
import { asScalar, Matrix, type Allocator } from './values.js';

interface Builtin {
  /** The numbers of arguments that it takes. */
  readonly arities: readonly number[];
  call(args: readonly Matrix[], memory: Allocator): Matrix;
}

const constant = (value: number, isLogical = false): Builtin => ({
  arities: [0],
  call: () => Matrix.scalar(value).withLogical(isLogical),
});

const entrywise = (change: (entry: number) => number): Builtin => ({
  arities: [1],
  call: ([matrix], memory) => memory.map(matrix, (entry) => realResult(change(entry), entry, 'the result')),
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
function fold(matrix: Matrix, combine: (a: number, b: number) => number, start: number, memory: Allocator): Matrix {
  const isVector = matrix.rows === 1 || matrix.shape === '0x0';
  const [height, width] = isVector ? [matrix.length, 1] : [matrix.rows, matrix.columns];
  memory.charge(matrix.length);
  return memory.fill(1, width, (_, j) => matrix.data.subarray(j * height, (j + 1) * height).reduce(combine, start));
}

/** MATLAB's min and max pass over NaN. */
function extreme(pick: (a: number, b: number) => number): Builtin {
  const combine = (a: number, b: number): number => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : pick(a, b));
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

const MATH_NAMES = ['sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'abs', 'exp', 'log', 'floor', 'ceil'] as const;

const BUILTINS = new Map<string, Builtin>([
  ...MATH_NAMES.map((name) => [name, entrywise(Math[name])] as const),
  ['round', entrywise((entry) => Math.sign(entry) * Math.round(Math.abs(entry)))],
  ['pi', constant(Math.PI)],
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
  ['sum', { arities: [1], call: ([matrix], memory) => fold(matrix, (a, b) => a + b, 0, memory) }],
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
