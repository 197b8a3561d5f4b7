import { ExpressionParser } from './expression-parser.js';
import { Scanner, type Token } from './scanner.js';
import type { Branch, Program, Statement } from './syntax.js';

const BLOCK_ENDS = new Set(['end', 'endif', 'endfunction', 'else', 'elseif', '']);
const SEPARATORS = new Set([';', ',', '\n']);

/** Parses a whole function or script, so that a fault is found even in a block that does not run. */
export function parseProgram(text: string, file: string): Program {
  return new StatementParser(new Scanner(text, file)).program();
}

class StatementParser {
  private readonly expressions: ExpressionParser;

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
    const { scanner } = this;
    const start = scanner.token;
    const { line, text } = start;
    if (text === 'if') return this.conditional();
    if (text === '[') return this.binding();
    if (text === 'define_constants' || text === 'return') {
      scanner.advance();
      if (scanner.accept('(')) scanner.expect(')');
      return { kind: text, line };
    }
    if (start.kind !== 'name') throw scanner.unexpected('a statement');
    this.expressions.subject = text;
    const target = this.expressions.reference();
    if (!scanner.accept('=')) throw this.unsupported(start, [target.name, ...target.fields].join('.'));
    this.expressions.subject = target.fields.at(-1) ?? target.name;
    return { kind: 'assign', line, target, value: this.expressions.expression() };
  }

  private binding(): Statement {
    const { scanner } = this;
    const { line } = scanner.token;
    const names = this.nameList();
    scanner.expect('=');
    const { name, fields, subscripts = [] } = this.expressions.reference();
    const source = [name, ...fields].join('.') + (subscripts.length > 0 ? '(...)' : '');
    return { kind: 'bind', line, names, source };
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
    const reason = `the statement that starts with "${name}" is not supported: a case file may hold assignments and if blocks`;
    return this.scanner.error(reason, start);
  }

  private skipSeparators(): void {
    while (SEPARATORS.has(this.scanner.token.text)) this.scanner.advance();
  }
}
