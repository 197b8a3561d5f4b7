import { describe, expect, test } from 'vitest';
import { readPop } from '../../src/formats/pop/read.js';
import { ParseError } from '../../src/runtime/errors.js';
import { errorOf, fixture, rowsOf } from './listing.js';

const read = (statements) => readPop(`real x, y\ncomplex z\n${statements}`, 'a.pop');

test('reads every kind of variable and constraint', () => {
  const problem = readPop(fixture('mixed.pop'), 'mixed.pop');
  expect(`${problem.sense} ${problem.objective}`).toBe('maximize 0.5*z + 0.5*conj(z) + 2*x + b + k');
  expect(rowsOf(problem)).toEqual([
    'disc: 0 <= abs(z) <= 2',
    'axis: 0 <= re(-0.5i*z + 0.5i*conj(z)) <= 0',
    'box: -1 <= re(x) <= 1',
    'steps: 0 <= re(k) <= 2.5',
    'cut: 0 <= re(k*x + z*conj(z) - b) <= Infinity',
  ]);
});

test.each([
  ['-x^2', '-x^2'],
  ['2^3^2', '512'],
  ['2*-x - -y', '-2*x + y'],
  ['1 - 2 - 3', '-4'],
  ['x/2/4*3', '0.375*x'],
  ['10^-2*x^0', '0.01'],
  ['.5e1 + 1.', '6'],
  ['(x\n + y) *\n 2 # twice', '2*x + 2*y'],
  ['x**2 − 3·y²', 'x^2 - 3*y^2'],
  ['2im*2i + RE(3 + 1i) + Im(5i)', '4'],
  ['abs2(x + 2i*y)', 'x^2 + 4*y^2'],
])('the expression %j is %s', (expression, expanded) => {
  expect(`${read(`minimize ${expression}`).objective}`).toBe(expanded);
});

test.each([
  ['x + 1 <= 3', ['c1: -Infinity <= re(x + 1) <= 3']],
  ['2 >= x', ['c1: -Infinity <= re(x) <= 2']],
  ['2 ≥ x ≥ −1', ['c1: -1 <= re(x) <= 2']],
  ['-inf <= x ≤ 2^2', ['c1: -Infinity <= re(x) <= 4']],
  ['1 = x', ['c1: 1 <= re(x) <= 1']],
  ['z == 1', ['c1: 1 <= re(z) <= 1', 'c1: 0 <= im(z) <= 0']],
  ['0 <= z <= 1 + 2i', ['c1: 0 <= re(z) <= 1', 'c1: 0 <= im(z) <= 2']],
  ['1 <= abs(z - 1)', ['c1: 1 <= abs(z - 1) <= Infinity']],
  ['abs(z) == 1', ['c1: 1 <= abs(z) <= 1']],
  ['a: 0 <= x <= y', ['a_1: 0 <= re(x) <= Infinity', 'a_2: -Infinity <= re(x - y) <= 0']],
  ['x == 0; c1: y == 0', ['c1_: 0 <= re(x) <= 0', 'c1: 0 <= re(y) <= 0']],
  ['max: x == 0', ['max: 0 <= re(x) <= 0']],
  ['"a-b":\n x == 0', ['a-b: 0 <= re(x) <= 0']],
])('the constraint %j', (constraint, rows) => {
  expect(rowsOf(read(`min x\nsubject to\n${constraint}`))).toEqual(rows);
});

test.each([
  'MAX x\nSubject To\nx <= 1',
  'Maximise: x; s.t. x <= 1;',
  'maximize\r\n x\r\nsuch that:\r\n x =< 1',
  'max x st x <= 1',
])('accepts the layout %j', (statements) => {
  const problem = read(statements);
  expect([problem.sense, ...rowsOf(problem)]).toEqual(['maximize', 'c1: -Infinity <= re(x) <= 1']);
});

test.each(['__proto__', 'constructor', 'i', 'im', 'inf', 'min', 'real', 'st', 'θ₁', 'p[1,2]'])(
  '%s is an ordinary name',
  (name) => {
    const problem = readPop(
      `real ${name}\nminimize ${name}^2\nsubject to\n${name}: ${name} >= 1\n${name} <= 2`,
      'a.pop',
    );
    expect(rowsOf(problem)).toEqual([`${name}: 1 <= re(${name}) <= Infinity`, `c2: -Infinity <= re(${name}) <= 2`]);
  },
);

describe('errors', () => {
  test('show the line, a caret and the mend', () => {
    expect(errorOf(() => read('minimize x + 2y')).message).toBe(
      ["a.pop:3: missing '*' before 'y': write '2*y'", '  minimize x + 2y', '                ^'].join('\n'),
    );
  });

  test.each([
    ['min x (y + 1)', 3, /missing '\*'/],
    ['min (x y)', 3, /write 'x\*y'/],
    ['min xy', 3, /did you mean 'x\*y'/],
    ['real alpha\nmin alpah', 4, /did you mean 'alpha'/],
    ['min q', 3, /as in 'real q'/],
    ['min i*x', 3, /write 1i/],
    ['min 2j', 3, /written 2i/],
    ['min sin(x)', 3, /'sin' is not a function/],
    ['minimze x', 3, /did you mean 'minimize'/],
    ['min z', 3, /not real-valued.*re\(\)/],
    ['min x\n0 <= z <= 1', 4, /re\(\), im\(\) or abs\(\)/],
    ['min abs(z)', 3, /abs may only/],
    ['abs(z) + 1 <= 2', 3, /abs may only/],
    ['abs(z) <= x', 3, /must be constants/],
    ['min x^0.5', 3, /whole number/],
    ['min x^y', 3, /whole number/],
    ['min x/(1 - 1)', 3, /division by zero/],
    ['min 1e999', 3, /too large/],
    ['min 1e200*1e200*x', 3, /too large/],
    ['min x/(1e200*1e200)', 3, /too large/],
    ['min 1,5*x', 3, /takes a point/],
    ['min (x + 1\nsubject to\nx <= 1', 3, /still open/],
    ['min x +\n', 3, /the end of the text/],
    ['min x\n+ y', 4, /its line ends in an operator/],
    ['x < 1', 3, /write '<='/],
    ['0 <= x >= 1', 3, /separate constraints/],
    ['min x\nmax y', 4, /second objective/],
    ['a: x <= 1\na: y <= 1', 4, /two constraints are named a/],
    ['binary x', 3, /declared twice/],
    ['real u v', 3, /separated by commas/],
    ['integer k\nmin k\nk >= 0', 3, /needs finite bounds/],
    ['', 2, /no objective and no constraint/],
  ])('%j is refused at line %d', (statements, line, reason) => {
    const error = errorOf(() => read(statements));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ file: 'a.pop', line, reason: expect.stringMatching(reason) });
  });
});

describe('limits', () => {
  const names = Array.from({ length: 60 }, (_, i) => `v${i}`);
  const readObjective = (objective) => readPop(`real ${names.join(', ')}\nminimize ${objective}`, 'a.pop');

  test.each([
    ['a large power of a sum', `(${names.join(' + ')})^40`, /up to 8.2e\+27 terms/],
    ['a large product', `(${names.join(' + ')})^2*(${names.join(' + ')})^3`, /more than 2000000 terms/],
    ['a huge exponent', 'v0^1000000000', /limit of 200 on the degree/],
    ['a tower of exponents', '9^9^9^9', /limit of 200 on the degree/],
    ['nested brackets', `${'('.repeat(200_000)}v0${')'.repeat(200_000)}`, /nested more than 200/],
    ['nested signs', `${'-'.repeat(200_000)}v0`, /nested more than 200/],
    ['nested functions', `${'re('.repeat(200_000)}v0`, /nested more than 200/],
  ])('refuse %s', (_, objective, reason) => {
    const error = errorOf(() => readObjective(objective));
    expect(error).toMatchObject({ line: 2, reason: expect.stringMatching(reason) });
    expect(error.message.length).toBeLessThan(400);
  });

  test('allow a high power whose terms merge', () => {
    const { objective } = readObjective('(1 + v0 + v0^2 + v0^3 + v0^4 + v0^5 + v0^6 + v0^7 + v0^8 + v0^9)^20');
    expect(objective.evaluate({ v0: 1 }).re / 1e20).toBeCloseTo(1, 12);
  });
});
