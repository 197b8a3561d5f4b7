import { InputError } from '../../runtime/errors.js';
import { Matrix, truthOf, type Allocator } from './values.js';

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['.*', (a, b) => a * b],
  ['./', (a, b) => a / b],
  ['.^', (a, b) => (a === 1 ? 1 : realResult(a ** b, a + b, `${a}^${b}`))],
]);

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

/** Keeps the last entry of a range that rounding puts just past its end. */
const RANGE_ROUNDING = 1e-10;

/** Where MATLAB would give a complex number, JavaScript gives NaN from an argument that is not NaN. */
export function realResult(result: number, argument: number, what: string): number {
  if (Number.isNaN(result) && !Number.isNaN(argument)) throw new InputError(`${what} is not a real number`);
  return result;
}

export function applyUnary(operator: string, operand: Matrix, memory: Allocator): Matrix {
  if (operator === '+' || operator === '-') return memory.map(operand, (entry) => (operator === '-' ? -entry : entry));
  return memory.map(operand, (entry) => Number(!truthOf(entry))).withLogical(true);
}

export function applyBinary(operator: string, a: Matrix, b: Matrix, memory: Allocator): Matrix {
  const test = TESTS.get(operator);
  if (test !== undefined) return broadcast(a, b, (x, y) => Number(test(x, y)), memory).withLogical(true);
  if (operator === '*' && a.length !== 1 && b.length !== 1) return multiply(a, b, memory);
  if ((operator === '/' && b.length !== 1) || (operator === '^' && (a.length !== 1 || b.length !== 1))) {
    throw new InputError(`${operator} between matrices is not supported: for each entry, write .${operator}`);
  }
  return broadcast(a, b, ARITHMETIC.get(operator) ?? ARITHMETIC.get(`.${operator}`)!, memory);
}

/** Entry by entry; a dimension of size 1 is repeated to fit the other's. */
export function broadcast(a: Matrix, b: Matrix, combine: (x: number, y: number) => number, memory: Allocator): Matrix {
  const fits = (m: number, n: number): boolean => m === n || m === 1 || n === 1;
  if (!fits(a.rows, b.rows) || !fits(a.columns, b.columns)) throw sizeMismatch(a, b);
  const [rows, columns] = [a.rows === 1 ? b.rows : a.rows, a.columns === 1 ? b.columns : a.columns];
  return memory.fill(rows, columns, (i, j) =>
    combine(a.at(i % a.rows, j % a.columns), b.at(i % b.rows, j % b.columns)),
  );
}

function multiply(a: Matrix, b: Matrix, memory: Allocator): Matrix {
  if (a.columns !== b.rows) throw sizeMismatch(a, b);
  memory.charge(a.length * b.columns);
  return memory.fill(a.rows, b.columns, (row, column) => {
    let sum = 0;
    for (let k = 0; k < a.columns; k++) sum += a.at(row, k) * b.at(k, column);
    return sum;
  });
}

const sizeMismatch = (a: Matrix, b: Matrix): Error =>
  new InputError(`the sizes ${a.shape} and ${b.shape} do not agree`);

export function transpose(matrix: Matrix, memory: Allocator): Matrix {
  return memory.fill(matrix.columns, matrix.rows, (i, j) => matrix.at(j, i)).withLogical(matrix.isLogical);
}

export function range(first: number, step: number, last: number, memory: Allocator): Matrix {
  const count = step === 0 ? 0 : Math.max(0, Math.floor((last - first) / step + RANGE_ROUNDING) + 1);
  return memory.fill(1, count, (_, k) => first + k * step);
}
