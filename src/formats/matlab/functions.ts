import { PI } from '../../algebra/elementary.js';
import {
  absolute,
  computed,
  doubleOf,
  minus,
  over,
  plus,
  times,
  valueOf,
  type Arithmetic,
  type Numeral,
} from '../../algebra/case-numeral.js';
import { InputError } from '../../runtime/errors.js';
import { ENCLOSURES } from './enclosures.js';
import { nonzeroPositions } from './indexing.js';
import { broadcast, realResult, SERIES_WEIGHT, transpose } from './operators.js';
import { SETS } from './sets.js';
import { asSize, shapeOf, SHAPING, type Builtin } from './shaping.js';
import { asScalar, Matrix, truthOf, type Allocator } from './values.js';

const PI_NUMERAL = { double: Math.PI, value: PI };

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

const filled = (value: number, isLogical = false): Builtin => ({
  arities: [0, 1, 2],
  call(args, memory) {
    const [rows, columns] = args.length === 0 ? [1, 1] : shapeOf(args);
    return memory.fill(rows, columns, () => value).withLogical(isLogical);
  },
});

/** Folds a vector, or each column of a matrix. */
function fold(
  matrix: Matrix,
  combine: Arithmetic,
  start: number,
  memory: Allocator,
  isVector = matrix.rows === 1 || matrix.shape === '0x0',
): Matrix {
  const [height, width] = isVector ? [matrix.length, 1] : [matrix.rows, matrix.columns];
  memory.charge(matrix.length);
  return memory.fill(1, width, (_, j) => {
    let folded: Numeral = start;
    for (let i = 0; i < height; i++) folded = memory.weighed(combine(folded, matrix.numeral(j * height + i)));
    return folded;
  });
}

/** As `fold`, along the dimension that a second argument may give. */
const folding = (combine: Arithmetic, start: number, isLogical = false): Builtin => ({
  arities: [1, 2],
  call([matrix, along], memory) {
    const dimension = along && asScalar(along);
    if (dimension === undefined) return fold(matrix, combine, start, memory).withLogical(isLogical);
    if (dimension !== 1 && dimension !== 2) throw new InputError('a matrix has two dimensions');
    const columns = dimension === 1 ? matrix : transpose(matrix, memory);
    const folded = fold(columns, combine, start, memory, false);
    return (dimension === 1 ? folded : transpose(folded, memory)).withLogical(isLogical);
  },
});

function cumsum([matrix]: readonly Matrix[], memory: Allocator): Matrix {
  let total: Numeral = 0;
  return memory.fill(matrix.rows, matrix.columns, (i, j) => {
    total = plus(i === 0 && matrix.rows > 1 ? 0 : total, matrix.numeralAt(i, j));
    return total;
  });
}

function mean([matrix]: readonly Matrix[], memory: Allocator): Matrix {
  const count = matrix.rows === 1 ? matrix.columns : matrix.rows;
  return memory.map(fold(matrix, plus, 0, memory), (_, total) => over(total, count));
}

/** Of whole numbers alone: near a multiple, MATLAB's remainder of fractions follows rules of its own. */
const remainder = (round: (quotient: number) => number, byZero: (a: number) => number): Builtin => ({
  arities: [2],
  call([a, b], memory) {
    const combine: Arithmetic = (x, y) => {
      const [m, n] = [doubleOf(x), doubleOf(y)];
      if (!Number.isSafeInteger(m) || !Number.isSafeInteger(n)) throw new InputError('a remainder needs whole numbers');
      return n === 0 ? byZero(m) : minus(m, times(n, round(m / n)));
    };
    return broadcast(a, b, combine, memory);
  },
});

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

function find([matrix, most]: readonly Matrix[], memory: Allocator): Matrix {
  const found = nonzeroPositions(matrix, memory)
    .subarray(0, most && asSize(asScalar(most)))
    .map((position) => position + 1);
  return matrix.rows === 1 ? new Matrix(1, found.length, found) : new Matrix(found.length, 1, found);
}

function size([{ rows, columns }, dimension]: readonly Matrix[]): Matrix {
  if (dimension === undefined) return new Matrix(1, 2, Float64Array.of(rows, columns));
  return Matrix.scalar([rows, columns][asSize(asScalar(dimension)) - 1] ?? 1);
}

const BUILTINS = new Map<string, Builtin>([
  ...(Object.keys(ENCLOSURES) as (keyof typeof ENCLOSURES)[]).map((name) => [name, enclosed(name)] as const),
  ['abs', entrywise((_, numeral) => absolute(numeral))],
  ['floor', entrywise(Math.floor)],
  ['ceil', entrywise(Math.ceil)],
  ['round', entrywise((entry) => Math.sign(entry) * Math.round(Math.abs(entry)))],
  ['fix', entrywise(Math.trunc)],
  ['sign', entrywise(Math.sign)],
  ['double', entrywise((_, numeral) => numeral)],
  ['deg2rad', entrywise((_, angle) => times(over(PI_NUMERAL, 180), angle))],
  ['rad2deg', entrywise((_, angle) => times(over(180, PI_NUMERAL), angle))],
  ['mod', remainder(Math.floor, (a) => a)],
  ['rem', remainder(Math.trunc, () => NaN)],
  ['pi', { arities: [0], call: () => Matrix.scalar(PI_NUMERAL) }],
  ['Inf', filled(Infinity)],
  ['inf', filled(Infinity)],
  ['NaN', filled(NaN)],
  ['nan', filled(NaN)],
  ['true', filled(1, true)],
  ['false', filled(0, true)],
  ['isinf', predicate((entry) => Math.abs(entry) === Infinity)],
  ['isnan', predicate(Number.isNaN)],
  ['isfinite', predicate(Number.isFinite)],
  ['logical', predicate(truthOf)],
  ['zeros', filled(0)],
  ['ones', filled(1)],
  ['min', extreme(Math.min)],
  ['max', extreme(Math.max)],
  ['sum', folding(plus, 0)],
  ['prod', folding(times, 1)],
  ['any', folding((a, b) => Number(a === 1 || truthOf(doubleOf(b))), 0, true)],
  ['all', folding((a, b) => Number(a === 1 && truthOf(doubleOf(b))), 1, true)],
  ['cumsum', { arities: [1], call: cumsum }],
  ['mean', { arities: [1], call: mean }],
  ...SHAPING,
  ...SETS,
  ['find', { arities: [1, 2], call: find }],
  ['size', { arities: [1, 2], call: size }],
  ['numel', { arities: [1], call: ([{ length }]) => Matrix.scalar(length) }],
  ['length', { arities: [1], call: ([m]) => Matrix.scalar(m.length === 0 ? 0 : Math.max(m.rows, m.columns)) }],
  ['isempty', { arities: [1], call: ([{ length }]) => Matrix.scalar(Number(length === 0)).withLogical(true) }],
]);

export const isBuiltin = (name: string): boolean => BUILTINS.has(name);

export function findBuiltin(name: string, argumentCount: number): Builtin['call'] {
  const builtin = BUILTINS.get(name);
  if (builtin === undefined) throw new InputError(`${name} is neither a variable nor a function that is supported`);
  if (builtin.arities?.includes(argumentCount) === false) {
    throw new InputError(`${name} is supported with ${builtin.arities.join(' or ')} arguments, not ${argumentCount}`);
  }
  return builtin.call;
}
