/** Passes over statements outside the subset, by their brackets alone. */
import { Scanner, type Token } from './scanner.js';

export const SEPARATORS = new Set([';', ',', '\n']);
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);
/** They open blocks, change variables unseen, or reach into other workspaces. */
const UNSKIPPABLE = new Set(
  'if for parfor while do switch try function global persistent eval evalc evalin assignin'.split(' '),
);
const CONSTANTS = new Set(['Inf', 'inf', 'NaN', 'nan', 'i', 'j', 'pi', 'true', 'false']);

export interface Skipped {
  /** The name and the fields with which it starts. */
  readonly path: readonly string[];
  /** Whether nothing else stands before the `=`, or before its end. */
  readonly isWhole: boolean;
  /** The first token after its `=`, if it has one. */
  readonly first: Token | undefined;
}

/** Moves from a statement's first name to its end. Nothing, if it is not certain where that is and what it changes. */
export function skipStatement(scanner: Scanner): Skipped | undefined {
  if (UNSKIPPABLE.has(scanner.token.text)) return undefined;
  const path = [scanner.advance().text];
  let isWhole = true;
  while (isWhole && scanner.accept('.')) {
    if (scanner.token.kind === 'name') path.push(scanner.advance().text);
    else isWhole = false;
  }
  const open: string[] = [];
  let first: Token | undefined;
  for (;;) {
    const { kind, text } = scanner.token;
    if (open.length === 0 && (SEPARATORS.has(text) || kind === 'end-of-file')) return { path, isWhole, first };
    const endsBlock = text === 'end' && open.length === 0;
    if (kind === 'end-of-file' || endsBlock || UNSKIPPABLE.has(text)) return undefined;
    scanner.advance();
    if (text === '=') {
      if (open.length > 0 || first !== undefined) return undefined;
      first = scanner.token;
    } else if (first === undefined) isWhole = false;
    if (CLOSERS.has(text)) open.push(CLOSERS.get(text)!);
    else if (kind === 'symbol' && ')]}'.includes(text) && open.pop() !== text) return undefined;
  }
}

/** The text of a value without any comment after it, if it names no variable or function. */
export function literalOf(text: string): string | undefined {
  const scanner = new Scanner(text, '');
  let end = 0;
  while (scanner.token.kind !== 'end-of-file') {
    const token = scanner.advance();
    if (token.kind === 'name' && !CONSTANTS.has(token.text)) return undefined;
    end = token.offset + token.text.length;
  }
  return text.slice(0, end) || undefined;
}
