import { Complex } from 'complex.js';
import { expect, test } from 'vitest';
import { binary, complex, real } from '../../src/algebra/polynomial.js';
import { poly } from '../../src/algebra/template.js';
import { ParseError } from '../../src/runtime/errors.js';

test('evaluates to a complex.js value', () => {
  const [x, y, b] = [complex('x'), complex('y'), binary('b')];
  const p = poly`(1+4i)*${x}^2*conj(${y})^3 + 3*${x}*${y} + ${b}*${x}`;
  const value = p.evaluate({ x: { re: 1, im: 2 }, y: { re: 0, im: 3 }, b: 0 });
  expect(value).toBeInstanceOf(Complex);
  expect([value.re, value.im]).toEqual([198, -504]);
});

const t = real('t');

test('a hole is one operand, whatever it holds', () => {
  expect(`${poly`${t.add(1)}^${2}`}`).toBe('t^2 + 2*t + 1');
  expect(`${poly`${-3}^2 - ${{ re: 0, im: 2 }}*${t}`}`).toBe('-2i*t + 9');
});

test('line ends mean nothing', () => {
  const p = poly`
    ${t}^2
    - 1
  `;
  expect(`${p}`).toBe('t^2 - 1');
});

test.each([
  [() => poly`2${t}`, /missing '\*'/],
  [() => poly`t + 1`, /write a variable as \$\{t\}/],
  [() => poly`i*${t}`, /write 1i/],
  [() => poly`${t} <= 1`, /\.le\(\)/],
  [() => poly`${'t'} + 1`, /expected a number or \{re, im\}/],
  [() => poly`${undefined}`, /but got undefined/],
  [() => poly``, /expected a number, a name or '\('/],
])('misuse %# is refused', (misuse, message) => {
  expect(misuse).toThrow(ParseError);
  expect(misuse).toThrow(message);
});

test('says so when it is called as a function', () => {
  expect(() => poly('t^2')).toThrow(/template tag/);
});
