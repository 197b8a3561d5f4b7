import { parseNumeral, type Numeral } from '../../algebra/case-numeral.js';
import { LIMITS } from '../../runtime/limits.js';
import type { Scanner } from './scanner.js';
import type { Expression, Literal, LiteralRow, Operation, Reference } from './syntax.js';

/** MATLAB's binary operators, loosest first. A sign binds more tightly than any of them, and a power more still. */
const LEVELS = ['||', '&&', '|', '&', '< <= > >= == ~= !=', ':', '+ -', '* / .* ./'];
const LEVEL_OF = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])));
const SIGNS = new Set(['+', '-', '~', '!']);
const POWERS = new Set(['^', '.^']);
const TRANSPOSES = new Set(["'", ".'"]);

export class ExpressionParser {
  /** What a message calls the table being read. */
  subject = '';
  private depth = 0;
  /** Directly inside brackets or braces, where a blank may end an entry. */
  private inList = false;
  private entryCount = 0;

  constructor(private readonly scanner: Scanner) {}

  expression(leastLevel = 0): Expression {
    let first = this.signed(true);
    let rest: Operation[] = [];
    for (let level = this.nextLevel(); level >= leastLevel; level = this.nextLevel()) {
      const operator = this.scanner.advance().text;
      const operand = this.expression(level + 1);
      if (operator === ':') [first, rest] = [this.range(chain(first, rest), operand, level), []];
      else rest.push({ operator, operand });
    }
    return chain(first, rest);
  }

  reference(): Reference {
    const { scanner } = this;
    const name = scanner.expectName();
    const fields: string[] = [];
    while (scanner.accept('.')) {
      if (fields.push(scanner.expectName()) > LIMITS.nesting) throw this.tooDeep();
    }
    const hasSubscripts = scanner.token.text === '(' && !(this.inList && scanner.token.spaceBefore);
    return { kind: 'reference', name, fields, subscripts: hasSubscripts ? this.subscripts() : undefined };
  }

  /** Parses something that stands inside something else. */
  nested<Result>(inList: boolean, parse: () => Result): Result {
    if (++this.depth > LIMITS.nesting) throw this.tooDeep();
    const outer = this.inList;
    this.inList = inList;
    try {
      return parse();
    } finally {
      this.inList = outer;
      this.depth--;
    }
  }

  private tooDeep(): Error {
    return this.scanner.error(`the nesting is deeper than ${LIMITS.nesting} levels, the limit`);
  }

  /** Of the binary operator that comes next; -1 if none does. */
  private nextLevel(): number {
    const { kind, text, spaceBefore } = this.scanner.token;
    if (kind !== 'symbol') return -1;
    const startsEntry = this.inList && spaceBefore && SIGNS.has(text) && !this.scanner.spaceAfter;
    return startsEntry ? -1 : (LEVEL_OF.get(text) ?? -1);
  }

  private range(first: Expression, second: Expression, level: number): Expression {
    if (!this.scanner.accept(':')) return { kind: 'range', first, step: 1, last: second };
    const last = this.expression(level + 1);
    if (this.scanner.token.text === ':') throw this.scanner.error('a range has more than three parts');
    return { kind: 'range', first, step: second, last };
  }

  private signed(takesPowers: boolean): Expression {
    const { kind, text } = this.scanner.token;
    if (kind !== 'symbol' || !SIGNS.has(text)) return takesPowers ? this.power() : this.primary();
    this.scanner.advance();
    const operand = this.nested(this.inList, () => this.signed(takesPowers));
    return text === '-' && typeof operand === 'number' ? -operand : { kind: 'unary', operator: text, operand };
  }

  private power(): Expression {
    const { scanner } = this;
    const first = this.primary();
    const rest: Operation[] = [];
    while (scanner.token.kind === 'symbol' && (POWERS.has(scanner.token.text) || TRANSPOSES.has(scanner.token.text))) {
      const operator = scanner.advance().text;
      rest.push(POWERS.has(operator) ? { operator, operand: this.signed(false) } : { operator: "'", operand: 0 });
    }
    return chain(first, rest);
  }

  private primary(): Expression {
    const { scanner } = this;
    const { kind, text } = scanner.token;
    if (kind === 'number') return parseNumber(scanner.advance().text);
    if (kind === 'string') return { kind: 'string', text: unquote(scanner.advance().text) };
    if (scanner.accept('end')) return { kind: 'last' };
    if (kind === 'name') return this.reference();
    if (scanner.accept('@')) return { kind: 'handle', name: scanner.expectName() };
    if (text === '[') return this.nested(true, () => this.literal('matrix', ']'));
    if (text === '{') return this.nested(true, () => this.literal('cell', '}'));
    if (!scanner.accept('(')) throw scanner.unexpected(`a value for ${this.subject}`);
    const inner = this.nested(false, () => this.expression());
    scanner.expect(')');
    return inner;
  }

  private subscripts(): Expression[] {
    const { scanner } = this;
    const subscripts: Expression[] = [];
    scanner.expect('(');
    while (!scanner.accept(')')) {
      if (subscripts.length > 0 && !scanner.accept(',')) throw scanner.unexpected('"," or ")"');
      subscripts.push(scanner.accept(':') ? { kind: 'all' } : this.nested(false, () => this.expression()));
    }
    return subscripts;
  }

  private literal(kind: Literal['kind'], closer: string): Literal {
    const { scanner } = this;
    const opening = scanner.advance();
    const rows: LiteralRow[] = [];
    while (!scanner.accept(closer)) {
      if (scanner.token.kind === 'end-of-file') {
        throw scanner.error(`the file ends inside the ${this.subject} table, whose bracket is never closed`, opening);
      }
      if (scanner.token.text === '=') {
        throw scanner.error(`the bracket of the ${this.subject} table is never closed`, opening);
      }
      if (!scanner.accept(';') && !scanner.accept('\n') && !scanner.accept(',')) rows.push(this.row(closer));
    }
    return { kind, rows };
  }

  private row(closer: string): LiteralRow {
    const { scanner } = this;
    const row = { line: scanner.token.line, entries: [] as Expression[] };
    const numbers = scanner.acceptNumbers();
    if (numbers !== undefined) {
      this.count(numbers.length);
      return { line: row.line, entries: numbers.map(numberOf) };
    }
    for (;;) {
      this.count(1);
      row.entries.push(this.expression());
      const isSeparated = scanner.accept(',') || scanner.token.spaceBefore;
      const { text } = scanner.token;
      if (text === ';' || text === '\n' || text === closer || text === '=' || text === '') return row;
      if (!isSeparated) throw scanner.unexpected(`a blank or a comma between the entries of ${this.subject}`);
    }
  }

  private count(entries: number): void {
    if ((this.entryCount += entries) <= LIMITS.matrixEntries) return;
    throw this.scanner.error(`the tables have more than ${LIMITS.matrixEntries} entries, the limit`);
  }
}

const chain = (first: Expression, rest: Operation[]): Expression =>
  rest.length === 0 ? first : { kind: 'chain', first, rest };

/** MATLAB also writes an exponent with d. */
const parseNumber = (text: string): Expression => numberOf(parseNumeral(text.replace(/d/i, 'e')));

function numberOf(numeral: Numeral): Expression {
  return typeof numeral === 'number' ? numeral : { kind: 'decimal', numeral };
}

const unquote = (text: string): string => text.slice(1, -1).replaceAll(text[0].repeat(2), text[0]);
