import { InputError } from '../../runtime/errors.js';
import { concatenate } from './concatenation.js';
import { findBuiltin } from './functions.js';
import { extentOf, Indexer, type Subscript } from './indexing.js';
import { applyBinary, applyUnary, range, transpose } from './operators.js';
import type { Expression, Literal, Operation, Reference } from './syntax.js';
import { Allocator, asMatrix, asNumeral, asScalar, Cell, Matrix, Struct, truthOf, type Value } from './values.js';

/** Gives the values of expressions. A value that it returns is new: no variable shares it. */
export class Evaluator {
  readonly variables = new Struct();
  readonly memory = new Allocator();
  readonly indexer = new Indexer(this.memory);
  /** What a message calls the table being made. */
  subject = '';
  /** The value of `end` in the innermost subscript. */
  private last: number | undefined;

  evaluate(expression: Expression): Value {
    if (typeof expression === 'number') return Matrix.scalar(expression);
    switch (expression.kind) {
      case 'decimal':
        return Matrix.scalar(expression.numeral);
      case 'string':
        return expression.text;
      case 'reference':
        return this.reference(expression);
      case 'matrix':
        return isText(expression) ? this.cell(expression) : this.matrix(expression);
      case 'cell':
        return this.cell(expression);
      case 'unary':
        return applyUnary(expression.operator, this.numbers(expression.operand), this.memory);
      case 'chain':
        return expression.rest.reduce((left, next) => this.apply(left, next), this.evaluate(expression.first));
      case 'range':
        return range(
          asNumeral(this.evaluate(expression.first)),
          asNumeral(this.evaluate(expression.step)),
          this.scalar(expression.last),
          this.memory,
        );
      case 'last':
        if (this.last === undefined) throw new InputError('end stands outside a subscript');
        return Matrix.scalar(this.last);
      case 'handle':
        throw new InputError(`function handles, such as @${expression.name}, are not supported`);
      case 'all':
        throw new InputError('a lone colon stands outside a subscript');
    }
  }

  numbers(expression: Expression): Matrix {
    return asMatrix(this.evaluate(expression));
  }

  subscripts(matrix: Matrix, written: readonly Expression[]): Subscript[] {
    const outer = this.last;
    const subscripts = written.map((expression, place) => {
      this.last = extentOf(matrix, place, written.length);
      return typeof expression !== 'number' && expression.kind === 'all' ? 'all' : this.numbers(expression);
    });
    this.last = outer;
    return subscripts;
  }

  private scalar(expression: Expression): number {
    return asScalar(this.evaluate(expression));
  }

  private apply(left: Value, { operator, operand }: Operation): Value {
    if (operator === "'")
      return left instanceof Cell ? left.transposed(this.memory) : transpose(asMatrix(left), this.memory);
    if (operator === '&&' || operator === '||') {
      const first = truthOf(asScalar(left));
      const result = first === (operator === '||') ? first : truthOf(this.scalar(operand));
      return Matrix.scalar(Number(result)).withLogical(true);
    }
    return applyBinary(operator, asMatrix(left), this.numbers(operand), this.memory);
  }

  private reference({ name, fields, subscripts }: Reference): Value {
    let value = this.variables.fields.get(name);
    if (value === undefined) {
      if (fields.length > 0) throw new InputError(`${name} is not defined`);
      const call = findBuiltin(name, subscripts?.length ?? 0);
      return call(subscripts?.map((argument) => this.numbers(argument)) ?? [], this.memory);
    }
    for (const field of fields) {
      value = value instanceof Struct ? value.fields.get(field) : undefined;
      if (value === undefined) throw new InputError(`${[name, ...fields].join('.')} is not defined`);
    }
    if (subscripts === undefined) return this.memory.copy(value);
    const matrix = asMatrix(value);
    return this.indexer.read(matrix, this.subscripts(matrix, subscripts));
  }

  private matrix({ rows }: Literal): Matrix {
    const blockRows = rows.map(({ line, entries }) => ({
      line,
      blocks: entries.every(isNumber)
        ? entries
        : entries.map((entry) => (isNumber(entry) ? entry : this.numbers(entry))),
    }));
    return concatenate(blockRows, this.subject, this.memory);
  }

  private cell({ rows }: Literal): Cell {
    const member = (value: Value): Matrix | string => (typeof value === 'string' ? value : asMatrix(value));
    return new Cell(rows.map(({ entries }) => entries.map((entry) => member(this.evaluate(entry)))));
  }
}

/** Older files list names as `['a'; 'b']`. Like a cell array, that is only carried along. */
const isText = ({ rows }: Literal): boolean =>
  rows.length > 1 &&
  rows.every(({ entries: [first, second] }) => second === undefined && !isNumber(first) && first.kind === 'string');

const isNumber = (expression: Expression): expression is number => typeof expression === 'number';
