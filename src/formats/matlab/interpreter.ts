import { InputError, ParseError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { RowError } from './concatenation.js';
import { Evaluator, SideEffectError, type Call } from './evaluator.js';
import { parseProgram } from './parser.js';
import type { Expression, Jump, Reference, Statement } from './syntax.js';
import { Allocator, asMatrix, Matrix, readable, Struct, truthOf, Unreadable, type Value } from './values.js';

/** What the program may call on besides MATLAB itself. */
export interface Environment {
  /** Functions without arguments: the names and values of their outputs, in order. */
  readonly constantLists: ReadonlyMap<string, ReadonlyMap<string, number>>;
  /** Why a field of the output may only be empty, for the fields to which that applies. */
  readonly refusedFields: ReadonlyMap<string, string>;
  /** Whether the variable or field at this path may go unused. A fault in its value is then kept for its first use. */
  mayGoUnused?(path: readonly string[]): boolean;
  readonly call?: Call;
  /** For runs that share one allowance. */
  readonly memory?: Allocator;
}

type Assignment = Extract<Statement, { kind: 'assign' | 'unparsed' }>;

/** What it weighs, in entries, to run a statement, and to keep a fault. */
const WEIGHTS = { statement: 20, fault: 2000 };

/** Runs a function or a script in the subset of MATLAB that docs/matpower.md lists. */
export function runMatlab(
  text: string,
  file: string,
  environment: Environment,
): { outputs: readonly string[]; variables: Struct } {
  const { outputs, body } = parseProgram(text, file);
  const interpreter = new Interpreter(file, environment);
  interpreter.run(body);
  return { outputs, variables: interpreter.variables };
}

class Interpreter {
  private readonly evaluator: Evaluator;
  readonly variables: Struct;
  private turns = 0;

  constructor(
    private readonly file: string,
    private readonly environment: Environment,
  ) {
    this.evaluator = new Evaluator(environment.memory ?? new Allocator(), environment.call ?? (() => undefined));
    this.variables = this.evaluator.variables;
  }

  /** Returns the jump that cut the statements short, if one did. */
  run(statements: readonly Statement[]): Jump | void {
    for (const statement of statements) {
      try {
        const jump = this.execute(statement);
        if (jump) return jump;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const fault = error instanceof ParseError ? error : this.located(error, statement);
        const isFatal = error instanceof SideEffectError || this.evaluator.memory.isExhausted;
        if (isFatal || !('target' in statement) || !this.setAside(statement, fault)) throw fault;
      }
    }
  }

  private located(error: InputError, statement: Statement): ParseError {
    if (error instanceof RowError) return new ParseError(this.file, error.line || statement.line, error.message);
    if (statement.kind !== 'assign') return new ParseError(this.file, statement.line, error.message);
    const { name, fields } = statement.target;
    // Such fields are mostly built with functions outside the subset, and the field is the better thing to name.
    const refusal = this.environment.refusedFields.get(fields[0]);
    const reason = refusal ? `${name}.${fields[0]} ${refusal}` : `${[name, ...fields].join('.')}: ${error.message}`;
    return new ParseError(this.file, statement.line, reason);
  }

  /** Makes the variable, or its field, unreadable. False if the fault cannot wait. */
  private setAside({ target, line, literal }: Assignment, fault: ParseError): boolean {
    const { name, fields, subscripts } = target;
    if (!this.environment.mayGoUnused?.([name, ...fields])) return false;
    const owner = fields.length === 0 ? this.variables : (this.variables.fields.get(name) ?? new Struct());
    if (!(owner instanceof Struct)) return false;
    const text = fields.length <= 1 && subscripts === undefined ? literal() : undefined;
    this.evaluator.memory.charge(WEIGHTS.fault + (text?.length ?? 0));
    owner.set(fields[0] ?? name, new Unreadable(fault, text), line);
    if (fields.length > 0) this.variables.fields.set(name, owner);
    return true;
  }

  private execute(statement: Statement): Jump | void {
    const { evaluator } = this;
    const { line } = statement;
    evaluator.line = line;
    evaluator.memory.charge(WEIGHTS.statement);
    switch (statement.kind) {
      case 'assign':
        return this.assign(statement.target, statement.value, line);
      case 'unparsed':
        throw statement.fault;
      case 'bind':
        if (statement.value.name === 'size') return this.bindSizes(statement.names, statement.value, line);
        return this.bind(statement.names, statement.source, line);
      case 'if':
        return this.run(statement.branches.find(({ condition }) => this.holds(condition))?.body ?? []);
      case 'for':
        return this.repeat(statement.body, this.stepping(statement.name, statement.values, line));
      case 'while':
        return this.repeat(statement.body, () => this.holds(statement.condition));
      case 'show':
        return this.show(statement.value);
      case 'define_constants':
        return this.environment.constantLists.forEach((list, source) => this.bind([...list.keys()], source, line));
      case 'clear':
        return this.variables.fields.clear();
      case 'inert':
        return;
      default:
        return statement.kind;
    }
  }

  private repeat(body: readonly Statement[], goesOn: () => boolean): Jump | void {
    while (goesOn()) {
      if (++this.turns > LIMITS.loopTurns) {
        throw new InputError(`the loops make more than ${LIMITS.loopTurns} turns, the limit`);
      }
      const jump = this.run(body);
      if (jump === 'return') return jump;
      if (jump === 'break') return;
    }
  }

  /** Gives the variable each column in turn. */
  private stepping(name: string, expression: Expression, line: number): () => boolean {
    const values = this.evaluator.numbers(expression);
    let column = -1;
    return () => {
      if (++column >= values.columns) return false;
      const value = this.evaluator.memory.fill(values.rows, 1, (row) => values.numeralAt(row, column));
      this.variables.set(name, value.withLogical(values.isLogical), line);
      return true;
    };
  }

  /** A name that is no variable is a script, which could change anything. */
  private show(value: Expression): void {
    if (typeof value === 'number' || value.kind !== 'reference') return void this.evaluator.evaluate(value);
    if (this.variables.fields.has(value.name)) return;
    throw new InputError(`the statement "${value.name}" is not supported: a case file cannot run a script`);
  }

  private holds(condition: Expression): boolean {
    const { data } = this.evaluator.numbers(condition);
    return data.length > 0 && data.every(truthOf);
  }

  private bind(names: readonly string[], source: string, line: number): void {
    const list = this.environment.constantLists.get(source);
    if (list === undefined) throw new InputError(`several outputs of ${source} are not supported`);
    if (names.length > list.size) throw new InputError(`${source} has ${list.size} outputs, not ${names.length}`);
    const values = [...list.values()];
    this.evaluator.memory.charge(WEIGHTS.statement * names.length);
    names.forEach((name, place) => this.variables.set(name, Matrix.scalar(values[place]), line));
  }

  private bindSizes(names: readonly string[], call: Reference, line: number): void {
    const sizes = this.evaluator.numbers(call);
    if (names.length !== 2 || sizes.length !== 2) throw new InputError('size gives two outputs, of one matrix');
    names.forEach((name, place) => this.variables.set(name, Matrix.scalar(sizes.data[place]), line));
  }

  private assign({ name, fields, subscripts }: Reference, expression: Expression, line: number): void {
    const { evaluator } = this;
    const path = [name, ...fields];
    const key = path.pop()!;
    evaluator.subject = key;
    const value = evaluator.evaluate(expression);
    const owner = path.reduce((parent, field) => structAt(parent, field, line), this.variables);
    if (subscripts === undefined) return owner.set(key, value, line);

    const matrix = asMatrix(owner.fields.get(key) ?? evaluator.memory.zeros(0, 0));
    const places = evaluator.subscripts(matrix, subscripts);
    const changed = isEmptyBrackets(expression)
      ? evaluator.indexer.remove(matrix, places)
      : evaluator.indexer.write(matrix, places, asMatrix(value));
    owner.set(key, changed, owner.lines.get(key) ?? line);
  }
}

const isEmptyBrackets = (expression: Expression): boolean =>
  typeof expression !== 'number' && expression.kind === 'matrix' && expression.rows.length === 0;

/** Makes the struct if nothing, or `[]`, is there. */
function structAt(parent: Struct, field: string, line: number): Struct {
  const existing: Value | undefined = readable(parent.fields.get(field));
  if (existing instanceof Struct) return existing;
  if (existing !== undefined && !(existing instanceof Matrix && existing.length === 0)) {
    throw new InputError(`${field} is not a struct`);
  }
  const created = new Struct();
  parent.set(field, created, line);
  return created;
}
