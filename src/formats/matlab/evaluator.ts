import { InputError } from '../../runtime/errors.js';
import { concatenate } from './concatenation.js';
import { findBuiltin, isBuiltin } from './functions.js';
import { extentOf, Indexer, type Subscript } from './indexing.js';
import { applyBinary, applyUnary, range, transpose } from './operators.js';
import { STRUCT_FUNCTIONS } from './structs.js';
import type { Expression, Literal, Operation, Reference } from './syntax.js';
import {
  asMatrix,
  asNumeral,
  asScalar,
  Cell,
  Matrix,
  readable,
  Struct,
  truthOf,
  type Allocator,
  type Value,
} from './values.js';

/** The value of a function that MATLAB lacks, if there is one of this name. */
export type Call = (name: string, args: readonly Value[], line: number) => Value | undefined;

/** What it weighs, in entries, to evaluate one operation or name. With it, a loop ends within the limits. */
const STEP_WEIGHT = 10;
/** They could change any variable. */
const EVALUATORS = new Set(['eval', 'evalc', 'evalin', 'assignin']);

/** A fault that stands even where the value is never used. */
export class SideEffectError extends InputError {}

/** Gives the values of expressions. A value that it returns is new: no variable shares it. */
export class Evaluator {
  readonly variables = new Struct();
  readonly indexer: Indexer;
  /** Of the statement that is running. */
  line = 1;
  /** What a message calls the table being made. */
  subject = '';
  /** The value of `end` in the innermost subscript. */
  private last: number | undefined;

  constructor(
    readonly memory: Allocator,
    private readonly callOutside: Call,
  ) {
    this.indexer = new Indexer(memory);
  }

  evaluate(expression: Expression): Value {
    this.memory.charge(STEP_WEIGHT);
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
    try {
      return written.map((expression, place) => {
        this.last = extentOf(matrix, place, written.length);
        return typeof expression !== 'number' && expression.kind === 'all' ? 'all' : this.numbers(expression);
      });
    } finally {
      this.last = outer;
    }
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

  private reference(reference: Reference): Value {
    const { name, fields, subscripts } = reference;
    if (!this.variables.fields.has(name) && fields.length === 0) return this.call(name, subscripts ?? []);
    const value = this.stored(reference);
    if (subscripts === undefined) return this.memory.copy(value);
    const matrix = asMatrix(value);
    return this.indexer.read(matrix, this.subscripts(matrix, subscripts));
  }

  /** The variable or field itself, not a copy. */
  stored({ name, fields }: Reference): Value {
    let value = readable(this.variables.fields.get(name));
    if (value === undefined) throw new InputError(`${name} is not defined`);
    for (const field of fields) {
      value = value instanceof Struct ? readable(value.fields.get(field)) : undefined;
      if (value === undefined) throw new InputError(`${[name, ...fields].join('.')} is not defined`);
    }
    return value;
  }

  private call(name: string, written: readonly Expression[]): Value {
    if (EVALUATORS.has(name)) throw new SideEffectError(`${name} is not supported`);
    if (!isBuiltin(name)) {
      const args = written.map((argument) => (name === 'isfield' ? this.borrowed(argument) : this.evaluate(argument)));
      const value = STRUCT_FUNCTIONS.get(name)?.(args, this.line) ?? this.callOutside(name, args, this.line);
      if (value !== undefined) return value;
    }
    const call = findBuiltin(name, written.length);
    return call(
      written.map((argument) => asMatrix(this.borrowed(argument))),
      this.memory,
    );
  }

  /** For a function that leaves its argument alone. A loop that asks for a table's size must not copy the table. */
  private borrowed(argument: Expression): Value {
    if (isNumber(argument) || argument.kind !== 'reference') return this.evaluate(argument);
    const isStored = argument.subscripts === undefined && this.variables.fields.has(argument.name);
    return isStored ? this.stored(argument) : this.evaluate(argument);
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
    this.memory.charge(rows.length);
    const member = (value: Value): Matrix | string => (typeof value === 'string' ? value : asMatrix(value));
    return new Cell(rows.map(({ entries }) => entries.map((entry) => member(this.evaluate(entry)))));
  }
}

/** Older files list names as `['a'; 'b']`. Like a cell array, that is only carried along. */
const isText = ({ rows }: Literal): boolean =>
  rows.length > 1 &&
  rows.every(({ entries: [first, second] }) => second === undefined && !isNumber(first) && first.kind === 'string');

const isNumber = (expression: Expression): expression is number => typeof expression === 'number';
