import type { Numeral } from '../../algebra/case-numeral.js';
import type { ParseError } from '../../runtime/errors.js';

/** A plain number stands for its shortest decimal, which keeps a large table small. */
export type Expression =
  | number
  | { readonly kind: 'decimal'; readonly numeral: Numeral }
  | { readonly kind: 'string'; readonly text: string }
  | Reference
  /** `@name`, which is refused only if it is evaluated. */
  | { readonly kind: 'handle'; readonly name: string }
  | Literal
  /** `end`, or a lone `:`, in a subscript. */
  | { readonly kind: 'last' | 'all' }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  /** Operations applied from left to right. A list, unlike a tree, is never deep. */
  | { readonly kind: 'chain'; readonly first: Expression; readonly rest: readonly Operation[] }
  | { readonly kind: 'range'; readonly first: Expression; readonly step: Expression; readonly last: Expression };

export interface Operation {
  readonly operator: string;
  readonly operand: Expression;
}

/** `name.field.field(subscripts)`: a variable, a part of one, or a call. */
export interface Reference {
  readonly kind: 'reference';
  readonly name: string;
  readonly fields: readonly string[];
  readonly subscripts: readonly Expression[] | undefined;
}

export interface Literal {
  readonly kind: 'matrix' | 'cell';
  readonly rows: readonly LiteralRow[];
}

export interface LiteralRow {
  readonly line: number;
  readonly entries: readonly Expression[];
}

export type Statement = { readonly line: number } &
  /** `literal` finds the value's text, if that names nothing. */
  (
    | { readonly kind: 'assign'; readonly target: Reference; readonly value: Expression; literal(): string | undefined }
    /** An assignment outside the subset. Its target stops before the first subscript. */
    | {
        readonly kind: 'unparsed';
        readonly target: Reference;
        readonly fault: ParseError;
        literal(): string | undefined;
      }
    | { readonly kind: 'for'; readonly name: string; readonly values: Expression; readonly body: readonly Statement[] }
    | ({ readonly kind: 'while' } & Branch)
    /** `[a, b] = source`. */
    | { readonly kind: 'bind'; readonly names: readonly string[]; readonly source: string; readonly value: Reference }
    | { readonly kind: 'if'; readonly branches: readonly Branch[] }
    /** An expression on its own, which MATLAB only shows. */
    | { readonly kind: 'show'; readonly value: Expression }
    /** `clear` is of every variable; `inert` changes none. */
    | { readonly kind: 'define_constants' | 'clear' | 'inert' | Jump }
  );

export type Jump = 'return' | 'break' | 'continue';

export interface Branch {
  readonly condition: Expression;
  readonly body: readonly Statement[];
}

export interface Program {
  /** Of the function; none for a script. */
  readonly outputs: readonly string[];
  readonly body: readonly Statement[];
}
