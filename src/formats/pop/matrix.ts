import type { ExpressionParser } from '../../algebra/expression.js';
import { psd } from '../../algebra/psd.js';
import type { Relation } from '../../algebra/relation.js';
import { isSign, type TokenStream } from '../../algebra/tokens.js';

/** Anywhere but before a bracket, `psd` is a name like any other. */
export function startsMatrix(tokens: TokenStream): boolean {
  const { kind, text } = tokens.peek();
  return kind === 'name' && text.toLowerCase() === 'psd' && isSign(tokens.peek(1), '(');
}

/** Reads `psd([[a, b], [c, d]])`, which is a whole constraint. */
export function readMatrixInequality(tokens: TokenStream, parser: ExpressionParser): Relation {
  const keyword = tokens.take();
  const expect = (sign: string): void => {
    if (tokens.accept(sign)) return;
    const found = tokens.describe(tokens.peek());
    throw tokens.error(tokens.peek(), `expected '${sign}', but found ${found}; write psd([[1, x], [x, y]])`);
  };
  const list = <T>(item: () => T): T[] => {
    const items: T[] = [];
    expect('[');
    do items.push(item());
    while (tokens.accept(',') && !isSign(tokens.peek(), ']'));
    expect(']');
    return items;
  };
  expect('(');
  const rows = list(() => list(() => parser.finite(tokens.peek(), parser.sum())));
  expect(')');
  const next = tokens.peek();
  if (next.kind !== 'break' && next.kind !== 'end') throw tokens.error(next, 'psd(...) is a whole constraint');
  return parser.at(keyword, () => psd(rows));
}
