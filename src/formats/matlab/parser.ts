import { ParseError } from '../../runtime/errors.js';
import { ExpressionParser } from './expression-parser.js';
import { Scanner, type Token } from './scanner.js';
import { literalOf, SEPARATORS, skipStatement } from './skipping.js';
import type { Branch, Program, Reference, Statement } from './syntax.js';

const BLOCK_ENDS = new Set(['end', 'endif', 'endfor', 'endwhile', 'endfunction', 'else', 'elseif', '']);
const WORDS = new Set(['define_constants', 'return', 'break', 'continue'] as const);
/** They only print, or tidy the screen. */
const INERT = new Set(['disp', 'display', 'fprintf', 'printf', 'warning', 'clc', 'close', 'format', 'tic', 'toc']);

/** Parses a whole function or script, so that a fault is found even in a block that does not run. */
export function parseProgram(text: string, file: string): Program {
  return new StatementParser(new Scanner(text, file)).program();
}

class StatementParser {
  private readonly expressions: ExpressionParser;
  private openLoops = 0;

  constructor(private readonly scanner: Scanner) {
    this.expressions = new ExpressionParser(scanner);
  }

  program(): Program {
    const { scanner } = this;
    this.skipSeparators();
    const outputs = scanner.accept('function') ? this.header() : [];
    const body = this.block();
    if (outputs.length > 0 && (scanner.accept('end') || scanner.accept('endfunction'))) this.skipSeparators();
    if (scanner.token.kind !== 'end-of-file') throw scanner.unexpected('the end of the file');
    return { outputs, body };
  }

  private header(): string[] {
    const { scanner } = this;
    const outputs = scanner.token.text === '[' ? this.nameList() : [scanner.expectName()];
    scanner.expect('=');
    // The name means nothing here, and tools that copy it from the file's name put digits first, or hyphens in it.
    if (scanner.token.kind === 'number') scanner.advance();
    else scanner.expectName();
    while (!SEPARATORS.has(scanner.token.text) && !['(', ''].includes(scanner.token.text)) {
      if (scanner.token.spaceBefore) throw scanner.unexpected('the end of the line');
      scanner.advance();
    }
    if (scanner.accept('(') && !scanner.accept(')')) throw scanner.error('a case file cannot take arguments');
    return outputs;
  }

  private nameList(): string[] {
    const { scanner } = this;
    const names: string[] = [];
    scanner.expect('[');
    while (!scanner.accept(']')) {
      names.push(scanner.accept('~') ? '~' : scanner.expectName());
      scanner.accept(',');
    }
    return names;
  }

  private block(): Statement[] {
    const statements: Statement[] = [];
    for (this.skipSeparators(); !BLOCK_ENDS.has(this.scanner.token.text); this.skipSeparators()) {
      statements.push(this.statement());
      const { text } = this.scanner.token;
      if (!SEPARATORS.has(text) && !BLOCK_ENDS.has(text)) throw this.scanner.unexpected('the end of the statement');
    }
    return statements;
  }

  private statement(): Statement {
    const { scanner, expressions } = this;
    const start = scanner.token;
    const { line, text } = start;
    if (text === 'if') return this.conditional();
    if (text === 'for' || text === 'while') return this.loop();
    if (text === '[') return this.binding();
    const word = [...WORDS].find((known) => known === text);
    if (word !== undefined) {
      if ((word === 'break' || word === 'continue') && this.openLoops === 0)
        throw scanner.error(`${word} is in no loop`);
      scanner.advance();
      if (scanner.accept('(')) scanner.expect(')');
      return { kind: word, line };
    }
    expressions.subject = text;
    if (start.kind === 'string') return { kind: 'show', line, value: expressions.expression() };
    if (start.kind !== 'name') throw scanner.unexpected('a statement');
    try {
      return this.assignment();
    } catch (fault) {
      if (!(fault instanceof ParseError)) throw fault;
      return this.outsideSubset(start, fault);
    }
  }

  private assignment(): Statement {
    const { scanner, expressions } = this;
    const start = scanner.token;
    const { line } = start;
    const target = expressions.reference();
    if (!scanner.accept('=')) throw this.unsupported(start, [target.name, ...target.fields].join('.'));
    expressions.subject = target.fields.at(-1) ?? target.name;
    const first = scanner.token;
    const value = expressions.expression();
    const next = scanner.token;
    if (!SEPARATORS.has(next.text) && !BLOCK_ENDS.has(next.text)) throw scanner.unexpected('the end of the statement');
    return { kind: 'assign', line, target, value, literal: this.literalBetween(first, next) };
  }

  /** What is no assignment of the subset: one that may never be used, or a statement that changes nothing. */
  private outsideSubset(start: Token, fault: ParseError): Statement {
    const { scanner } = this;
    const { line } = start;
    scanner.rewind(start);
    const skipped = skipStatement(scanner);
    if (skipped === undefined) throw fault;
    const { path, isWhole, first } = skipped;
    const [name, ...fields] = path;
    const target: Reference = { kind: 'reference', name, fields, subscripts: undefined };
    const next = scanner.token;
    if (first !== undefined) {
      const literal = isWhole ? this.literalBetween(first, next) : (): undefined => undefined;
      return { kind: 'unparsed', line, target, fault, literal };
    }
    if (INERT.has(name) && fields.length === 0) return { kind: 'inert', line };
    if (/^clear(\s+(all|variables))?\s*(%.*)?$/.test(scanner.between(start, next))) return { kind: 'clear', line };
    if (!isWhole) throw fault;
    return { kind: 'show', line, value: target };
  }

  /** Scans once at most, however often a loop asks. */
  private literalBetween(first: Token, next: Token): () => string | undefined {
    let found: { text: string | undefined } | undefined;
    return () => (found ??= { text: literalOf(this.scanner.between(first, next)) }).text;
  }

  private loop(): Statement {
    const { scanner, expressions } = this;
    const start = scanner.advance();
    const { line } = start;
    const body = (): Statement[] => {
      this.openLoops++;
      const statements = expressions.nested(false, () => this.block());
      this.openLoops--;
      if (scanner.accept('end') || scanner.accept(`end${start.text}`)) return statements;
      throw scanner.error(`this ${start.text} has no end`, start);
    };
    expressions.subject = 'the loop';
    if (start.text === 'while') return { kind: 'while', line, condition: expressions.expression(), body: body() };
    const isBracketed = scanner.accept('(');
    const name = scanner.expectName();
    scanner.expect('=');
    const values = expressions.expression();
    if (isBracketed) scanner.expect(')');
    return { kind: 'for', line, name, values, body: body() };
  }

  private binding(): Statement {
    const { scanner } = this;
    const { line } = scanner.token;
    const names = this.nameList();
    scanner.expect('=');
    const value = this.expressions.reference();
    const { name, fields, subscripts = [] } = value;
    const source = [name, ...fields].join('.') + (subscripts.length > 0 ? '(...)' : '');
    return { kind: 'bind', line, names, source, value };
  }

  private conditional(): Statement {
    const { scanner, expressions } = this;
    const start = scanner.advance();
    const branches: Branch[] = [];
    const body = (): Statement[] => expressions.nested(false, () => this.block());
    do {
      expressions.subject = 'the condition';
      branches.push({ condition: expressions.expression(), body: body() });
    } while (scanner.accept('elseif'));
    if (scanner.accept('else')) branches.push({ condition: 1, body: body() });
    if (!scanner.accept('end') && !scanner.accept('endif')) throw scanner.error('this if has no end', start);
    return { kind: 'if', line: start.line, branches };
  }

  private unsupported(start: Token, name: string): Error {
    const reason = `the statement that starts with "${name}" is not supported: a case file may hold assignments, if blocks and loops`;
    return this.scanner.error(reason, start);
  }

  private skipSeparators(): void {
    while (SEPARATORS.has(this.scanner.token.text)) this.scanner.advance();
  }
}
