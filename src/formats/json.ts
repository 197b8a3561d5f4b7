import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { fromDecimal, fromDouble, isDouble, type Written } from '../algebra/written.js';
import type { ParseError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { errorAt, quoted, type Source } from '../runtime/source.js';

/** A value in a JSON file that knows where it stands, so that a fault in it can be reported by line. */
export class JsonValue {
  private constructor(
    readonly value: unknown,
    private readonly source: Source,
    private readonly path: readonly (string | number)[],
    /** The text of each number that its double may not be, by its path. */
    private readonly literals: ReadonlyMap<string, string>,
  ) {}

  static parse(source: Source): JsonValue {
    const literals = scan(source);
    return new JsonValue(JSON.parse(source.text), source, [], literals);
  }

  object(): Record<string, unknown> {
    const { value } = this;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw this.error('expected an object');
    return value as Record<string, unknown>;
  }

  optional(key: string): JsonValue | undefined {
    const member = Object.hasOwn(this.object(), key) ? this.object()[key] : null;
    return member === null ? undefined : new JsonValue(member, this.source, [...this.path, key], this.literals);
  }

  required(key: string): JsonValue {
    const member = this.optional(key);
    if (member === undefined) throw this.error(`the key "${key}" is missing`);
    return member;
  }

  list(): JsonValue[] {
    if (!Array.isArray(this.value)) throw this.error('expected a list');
    return this.value.map((item, index) => new JsonValue(item, this.source, [...this.path, index], this.literals));
  }

  number(): number {
    if (typeof this.value !== 'number' || !Number.isFinite(this.value)) throw this.error('expected a finite number');
    return this.value;
  }

  /** The number that the literal's own digits give. */
  written(): Written {
    const double = this.number();
    const literal = this.literals.get(JSON.stringify(this.path));
    return literal === undefined ? fromDouble(double) : fromDecimal(literal);
  }

  wholeNumber(what: string, least: number, most: number): number {
    const value = this.number();
    if (Number.isInteger(value) && isDouble(this.written()) && value >= least && value <= most) return value;
    const found = isDouble(this.written()) || !Number.isInteger(value) ? value : `only near ${value}`;
    throw this.error(`${what} must be a whole number from ${least} to ${most}, but is ${found}`);
  }

  error(reason: string): ParseError {
    const offset = findNodeAtLocation(parseTree(this.source.text)!, [...this.path])!.offset;
    const place = this.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    return errorAt(this.source, offset, place === '' ? reason : `${place.replace(/^\./, '')}: ${reason}`);
  }
}

/** Checks the syntax and gathers the literals. JSON.parse tells no line, lets a key repeat, and rounds numbers. */
function scan(source: Source): Map<string, string> {
  const literals = new Map<string, string>();
  const open: (Set<string> | undefined)[] = [];
  const enter = (offset: number, keys?: Set<string>): void => {
    if (open.push(keys) > LIMITS.nesting)
      throw errorAt(source, offset, `nested more than ${LIMITS.nesting} deep, the limit`);
  };
  const leave = (): void => void open.pop();
  const onObjectProperty = (key: string, offset: number): void => {
    const keys = open.at(-1)!;
    if (keys.has(key)) throw errorAt(source, offset, `the key ${quoted(key)} appears twice`);
    keys.add(key);
  };
  visit(
    source.text,
    {
      onObjectBegin: (offset) => enter(offset, new Set()),
      onArrayBegin: (offset) => enter(offset),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty,
      onLiteralValue: (value, offset, length, _line, _column, pathOf) => {
        const text = source.text.slice(offset, offset + length);
        if (typeof value === 'number' && !/^-?\d{1,15}$/.test(text)) literals.set(JSON.stringify(pathOf()), text);
      },
      onError: (code, offset) => {
        const fault = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw errorAt(source, offset, `not valid JSON: ${fault.toLowerCase()}`);
      },
    },
    { disallowComments: true },
  );
  return literals;
}
