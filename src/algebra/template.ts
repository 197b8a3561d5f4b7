import { InputError } from '../runtime/errors.js';
import { quoted } from '../runtime/source.js';
import { ExpressionParser } from './expression.js';
import { Polynomial, type Operand } from './polynomial.js';
import { TokenStream } from './tokens.js';
import { rationed } from './written.js';

/**
 * A polynomial written as in a `.pop` file, with variables, polynomials and numbers in the holes. Its
 * decimals are exact.
 *
 * @example poly`(1+4i)*${x}^2*conj(${y}) + 3*${x}`
 */
export function poly(strings: TemplateStringsArray, ...operands: Operand[]): Polynomial {
  if (!Array.isArray(strings)) throw new InputError('poly is a template tag: write poly`${x}^2`, without brackets');
  const text = strings.reduce((joined, piece, index) => `${joined}\${${index - 1}}${piece}`);
  const tokens = new TokenStream({ text, file: 'poly' }, false);
  const parser = new ExpressionParser(tokens, {
    lookUp: (token) => (token.kind === 'hole' ? Polynomial.from(operands[Number(token.text)]) : undefined),
    explainUnknown: ({ text: name }) =>
      `${quoted(name)} means nothing here: write ${name === 'i' ? '1i' : `a variable as \${${name}}`}`,
  });
  const polynomial = rationed(() => parser.sum(), text.length);
  const next = tokens.peek();
  if (next.kind === 'end') return polynomial;
  if (['<=', '>=', '=='].includes(next.text)) {
    throw tokens.error(next, 'a template gives a polynomial: compare it with .le(), .ge() or .eq()');
  }
  throw parser.unexpected('an operator');
}
