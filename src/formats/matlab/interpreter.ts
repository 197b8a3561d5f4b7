import { InputError, ParseError } from '../../runtime/errors.js';
import { RowError } from './concatenation.js';
import { Evaluator } from './evaluator.js';
import { parseProgram } from './parser.js';
import type { Expression, Reference, Statement } from './syntax.js';
import { asMatrix, Matrix, Struct, truthOf, type Value } from './values.js';

/** What the program may call on besides MATLAB itself. */
export interface Environment {
  /** Functions without arguments: the names and values of their outputs, in order. */
  readonly constantLists: ReadonlyMap<string, ReadonlyMap<string, number>>;
  /** Why a field of the output may only be empty, for the fields to which that applies. */
  readonly refusedFields: ReadonlyMap<string, string>;
}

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
  private readonly evaluator = new Evaluator();
  readonly variables = this.evaluator.variables;
  private hasReturned = false;

  constructor(
    private readonly file: string,
    private readonly environment: Environment,
  ) {}

  run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (this.hasReturned) return;
      try {
        this.execute(statement);
      } catch (error) {
        throw error instanceof InputError && !(error instanceof ParseError) ? this.located(error, statement) : error;
      }
    }
  }

  private located(error: InputError, statement: Statement): ParseError {
    if (error instanceof RowError) return new ParseError(this.file, error.line, error.message);
    if (statement.kind !== 'assign') return new ParseError(this.file, statement.line, error.message);
    const { name, fields } = statement.target;
    // Such fields are mostly built with functions outside the subset, and the field is the better thing to name.
    const refusal = this.environment.refusedFields.get(fields[0]);
    const reason = refusal ? `${name}.${fields[0]} ${refusal}` : `${[name, ...fields].join('.')}: ${error.message}`;
    return new ParseError(this.file, statement.line, reason);
  }

  private execute(statement: Statement): void {
    const { line } = statement;
    switch (statement.kind) {
      case 'assign':
        return this.assign(statement.target, statement.value, line);
      case 'bind':
        return this.bind(statement.names, statement.source, line);
      case 'if':
        return this.run(statement.branches.find(({ condition }) => this.holds(condition))?.body ?? []);
      case 'define_constants':
        return this.environment.constantLists.forEach((list, source) => this.bind([...list.keys()], source, line));
      case 'return':
        this.hasReturned = true;
    }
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
    names.forEach((name, place) => this.variables.set(name, Matrix.scalar(values[place]), line));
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
  const existing: Value | undefined = parent.fields.get(field);
  if (existing instanceof Struct) return existing;
  if (existing !== undefined && !(existing instanceof Matrix && existing.length === 0)) {
    throw new InputError(`${field} is not a struct`);
  }
  const created = new Struct();
  parent.set(field, created, line);
  return created;
}
