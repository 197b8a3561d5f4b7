import {
  arithmetic,
  doubleOf,
  minus,
  negated,
  over,
  plus,
  times,
  type Arithmetic,
  type Numeral,
} from '../../algebra/case-numeral.js';
import { InputError } from '../../runtime/errors.js';
import { power } from './enclosures.js';
import { Matrix, truthOf, type Allocator } from './values.js';

const ARITHMETIC = new Map<string, Arithmetic>([
  ['+', plus],
  ['-', minus],
  ['.*', times],
  ['./', over],
  ['.^', arithmetic((a, b) => (a === 1 ? 1 : realResult(a ** b, a + b, `${a}^${b}`)), power)],
]);

/** As in MATLAB, these compare doubles. */
const TESTS = new Map<string, (a: number, b: number) => boolean>([
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['==', (a, b) => a === b],
  ['~=', (a, b) => a !== b],
  ['!=', (a, b) => a !== b],
  ['&', (a, b) => truthOf(a) && truthOf(b)],
  ['|', (a, b) => truthOf(a) || truthOf(b)],
]);

/** What it weighs, in entries, to enclose a function's value. */
export const SERIES_WEIGHT = 500;

/** Keeps the last entry of a range that rounding puts just past its end. */
const RANGE_ROUNDING = 1e-10;

/** Where MATLAB would give a complex number, JavaScript gives NaN from an argument that is not NaN. */
export function realResult(result: number, argument: number, what: string): number {
  if (Number.isNaN(result) && !Number.isNaN(argument)) throw new InputError(`${what} is not a real number`);
  return result;
}

export function applyUnary(operator: string, operand: Matrix, memory: Allocator): Matrix {
  if (operator === '+' || operator === '-')
    return memory.map(operand, (_, entry) => (operator === '-' ? negated(entry) : entry));
  return memory.map(operand, (entry) => Number(!truthOf(entry))).withLogical(true);
}

export function applyBinary(operator: string, a: Matrix, b: Matrix, memory: Allocator): Matrix {
  const test = TESTS.get(operator);
  if (test !== undefined)
    return broadcast(a, b, (x, y) => Number(test(doubleOf(x), doubleOf(y))), memory).withLogical(true);
  if (operator === '*' && a.length !== 1 && b.length !== 1) return multiply(a, b, memory);
  if ((operator === '/' && b.length !== 1) || (operator === '^' && (a.length !== 1 || b.length !== 1))) {
    throw new InputError(`${operator} between matrices is not supported: for each entry, write .${operator}`);
  }
  const combine = ARITHMETIC.get(operator) ?? ARITHMETIC.get(`.${operator}`)!;
  if (!operator.endsWith('^')) return broadcast(a, b, combine, memory);
  return broadcast(
    a,
    b,
    (x, y) => {
      if (y !== 2) memory.charge(SERIES_WEIGHT);
      return combine(x, y);
    },
    memory,
  );
}

/** Entry by entry; a dimension of size 1 is repeated to fit the other's. */
export function broadcast(a: Matrix, b: Matrix, combine: Arithmetic, memory: Allocator): Matrix {
  const fits = (m: number, n: number): boolean => m === n || m === 1 || n === 1;
  if (!fits(a.rows, b.rows) || !fits(a.columns, b.columns)) throw sizeMismatch(a, b);
  const [rows, columns] = [a.rows === 1 ? b.rows : a.rows, a.columns === 1 ? b.columns : a.columns];
  return memory.fill(rows, columns, (i, j) =>
    combine(a.numeralAt(i % a.rows, j % a.columns), b.numeralAt(i % b.rows, j % b.columns)),
  );
}

function multiply(a: Matrix, b: Matrix, memory: Allocator): Matrix {
  if (a.columns !== b.rows) throw sizeMismatch(a, b);
  memory.charge(a.length * b.columns);
  return memory.fill(a.rows, b.columns, (row, column) => {
    let sum: Numeral = 0;
    for (let k = 0; k < a.columns; k++)
      sum = plus(sum, memory.weighed(times(a.numeralAt(row, k), b.numeralAt(k, column))));
    return sum;
  });
}

const sizeMismatch = (a: Matrix, b: Matrix): Error =>
  new InputError(`the sizes ${a.shape} and ${b.shape} do not agree`);

export function transpose(matrix: Matrix, memory: Allocator): Matrix {
  return memory.fill(matrix.columns, matrix.rows, (i, j) => matrix.numeralAt(j, i)).withLogical(matrix.isLogical);
}

export function range(first: Numeral, step: Numeral, last: number, memory: Allocator): Matrix {
  const stride = doubleOf(step);
  const count = stride === 0 ? 0 : Math.max(0, Math.floor((last - doubleOf(first)) / stride + RANGE_ROUNDING) + 1);
  return memory.fill(1, count, (_, k) => plus(first, times(k, step)));
}
