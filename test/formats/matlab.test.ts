import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { INDEX_FUNCTIONS } from '../../src/formats/matpower/columns.js';
import { runMatlab } from '../../src/formats/matlab/interpreter.js';
import { printStruct } from '../../src/formats/matlab/printer.js';
import { Matrix, Struct } from '../../src/formats/matlab/values.js';
import { isAccepted } from '../power/support.js';

const run = (text) =>
  runMatlab(text, 'code.m', { constantLists: INDEX_FUNCTIONS, refusedFields: new Map() }).variables.fields;
const rowsOf = (m) => Array.from({ length: m.rows }, (_, i) => Array.from({ length: m.columns }, (_, j) => m.at(i, j)));
/** The value of x, as MATLAB's mat2str prints it. */
const shown = (text) =>
  rowsOf(run(text).get('x'))
    .map((row) => row.join(' '))
    .join('; ');

describe('expressions', () => {
  test.each([
    ['[1. .5 1e-05 1E3 2d1 -Inf inf]', '1 0.5 0.00001 1000 20 -Infinity Infinity'],
    ['-2^2', '-4'],
    ['2^-1', '0.5'],
    ['2^3^2', '64'],
    ['1 - 2 - 3 * 4 / 8', '-2.5'],
    ['[1 -2]', '1 -2'],
    ['[1 - 2, 1-2, 1- 2]', '-1 -1 -1'],
    ['[1 (2) (3 -4)]', '1 2 -1'],
    ['[400*4 -50/4 12/sqrt(9)]', '1600 -12.5 4'],
    ['[1, 2,;; 3 4\n\n 5 6;]', '1 2; 3 4; 5 6'],
    ['[1 ... text ]\n 2 % 3\n 4 5]', '1 2; 4 5'],
    ["[1 2; 3 4]'", '1 3; 2 4'],
    ["[[1 2]' [3 4]'; 5 6; []]", '1 3; 2 4; 5 6'],
    ['[1 2; 3 4] * [5; 6]', '17; 39'],
    ['[1 2; 3 4] .* [10; 100]', '10 20; 300 400'],
    ['6./[1 2 3].^2 * 1.5', '9 2.25 1'],
    ['1+1:2:7', '2 4 6'],
    ['numel(0:0.1:0.3)', '4'],
    ['[1 2 3] >= 2 & ~([1 2 3] == 3) | [1 0 0]', '1 1 0'],
    ['[1 ~0 ~= 1]', '1 0'],
    ['0 && undefined_name || 2', '1'],
    ['find(isinf([1; Inf; -Inf]))', '2; 3'],
    ['[sum([1 2; 3 4]) max([1 NaN 5]) min([1 7], 3) round(-2.5)]', '4 6 5 1 3 -3'],
    ['[size(zeros(2, 3)) size(ones(4), 1) length([]) isempty([])]', '2 3 4 0 1'],
  ])('%j is [%s]', (expression, expected) => expect(shown(`x = ${expression};`)).toBe(expected));

  test('a sum of any length needs no deep recursion', () => expect(shown(`x = 0${'+1'.repeat(50_000)}`)).toBe('50000'));
});

describe('statements, after x = [1 2 3; 4 5 6]', () => {
  test.each([
    ['x = x(end, [1 end])', '4 6'],
    ['x = x(:)', '1; 4; 2; 5; 3; 6'],
    ['x = x([2 3])', '4 2'],
    ['x = x(x > 2)', '4; 5; 3; 6'],
    ['k = [2 1]; x = x(k(end), end - 1)', '2'],
    ['x(:, 2:3) = 0', '1 0 0; 4 0 0'],
    ['x(x(:, 1) > 1, [1, 3]) = -1', '1 2 3; -1 5 -1'],
    ['x(x(:, 1) > 9, :) = 0', '1 2 3; 4 5 6'],
    ['x(:, [1 2]) = x(:, [2 1])', '2 1 3; 5 4 6'],
    ['x(:, 1) = [8 9]', '8 2 3; 9 5 6'],
    ['x(x > 4) = [50 60]', '1 2 3; 4 50 60'],
    ['x(end + 1, 2) = 7', '1 2 3; 4 5 6; 0 7 0'],
    ['x(1, :) = []', '4 5 6'],
    ['x(:, [1 3]) = []', '2; 5'],
    ['y(:, 2) = [7; 8]; x = y', '0 7; 0 8'],
    ['y = x; y(1, 1) = 9', '1 2 3; 4 5 6'],
    ['s.a.b = x; t = s; t.a.b(1) = 9; x = [s.a.b(1) t.a.b(1)]', '1 9'],
    ['if x > 1, x = 1; elseif x(1), x = 2; else, x = 3; end', '2'],
    ['if [], x = not_run(1); else x = 3; end', '3'],
    ['x = 1; return\nx = 2', '1'],
    ['%{\n %{\n %}\nx = 0;\n%}\n%{ no block\nx = x(1)', '1'],
    ['[a, ~, c, d, e, f] = idx_bus; x = [a c d e f]', '1 3 4 1 2'],
    ['[a b c d e f g h i j k l] = idx_brch; x = [k l]', '11 14'],
    ['define_constants; x = [VMIN ANGMIN MU_ANGMIN MU_PMAX APF COST]', '13 12 20 22 21 5'],
    ['__proto__.constructor = 2; toString = 3; x = __proto__.constructor * toString', '6'],
  ])('%j', (code, expected) => expect(shown(`x = [1 2 3; 4 5 6];\n${code}`)).toBe(expected));

  test('strings may hold what ends a table or starts a comment', () => {
    const names = run("names = {'St. Mary''s % ; ] }', 2; \"a...\" 3}'").get('names');
    expect(names.rows[0]).toEqual(["St. Mary's % ; ] }", 'a...']);
  });
});

describe('refusals name the line', () => {
  test.each(
    [
      ['switch 1, end', /starts with "switch" is not supported/],
      ["eval('x = 1')", /starts with "eval" is not supported/],
      ['x = loadcase(x)', /loadcase is neither a variable nor a function/],
      ['x = constructor', /constructor is neither/],
      ['x += 1', /starts with "x" is not supported/],
      ['x = [1 2i]', /expected a blank or a comma/],
      ['x = sqrt(-1)', /not a real number/],
      ['x = (-8)^(1/3)', /not a real number/],
      ['x = 1 / x', /between matrices is not supported/],
      ['x = x + [1 2]', /2x3 and 1x2 do not agree/],
      ['x = x(3, 1)', /subscript 3 is outside a 2x3 matrix/],
      ['x(0, 1) = 1', /whole number, 1 or more/],
      ['x(:, :) = [1 2; 3 4; 5 6]', /3x2 matrix cannot fill 2x3/],
      ['x(1, 1) = []', /only whole rows or columns/],
      ['x.y = 1', /x is not a struct/],
      ["x = 'open", /string is never closed/],
      ['%{\nx = 1', /block comment is never closed/],
      ['if 1\nx = 1', /this if has no end/],
      ['y = [1 2\nz = 3', /bracket of the y table is never closed/],
      ['[a, b] = max(x)', /several outputs of max/],
      ['x(2000000000, 1) = 1', /2000000000 by 3 passes the limit/],
      ['x(1:2e9, :) = 0', /passes the limit/],
      ['x = 1:Inf', /passes the limit/],
      [`x = ${'('.repeat(200_000)}`, /nesting is deeper than 200/],
      [`x = ${'['.repeat(200_000)}`, /nesting is deeper than 200/],
      [`x = ${'-'.repeat(200_000)}1`, /nesting is deeper than 200/],
      ['if 1, '.repeat(1000), /nesting is deeper than 200/],
      [`s.a = 1; ${'s.a = s; '.repeat(300)}`, /structs nest deeper/],
      ['y = ones(1000, 1000); y = y * y;', /computes more than/],
    ].map(([code, reason]) => ({ title: code.slice(0, 40), code, reason })),
  )('$title', ({ code, reason }) => {
    const work = () => run(`x = [1 2 3; 4 5 6];\n${code}`);
    expect(work).toThrow(new RegExp(`^code\\.m:2: .*${reason.source}`));
  });
});

test('a printed matrix reads back exactly', () => {
  const entries = fc.double().map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(fc.tuple(entries, entries), { maxLength: 4 }), (rows) => {
      const struct = new Struct();
      struct.set(
        'm',
        new Matrix(rows.length, 2, Float64Array.from([0, 1].flatMap((j) => rows.map((row) => row[j])))),
        1,
      );
      expect(rowsOf(run(printStruct('s', struct).join('\n')).get('s').fields.get('m'))).toEqual(rows);
    }),
  );
});

test('random programs give a result or a typed error', () => {
  const { statement } = fc.letrec((tie) => {
    const of = (print, ...names) => fc.tuple(...names.map(tie)).map((parts) => print(...parts));
    return {
      atom: fc.constantFrom(
        'x',
        's',
        's.a',
        'c',
        '[]',
        '0',
        '1',
        '2',
        '-1',
        '0.5',
        'NaN',
        'Inf',
        'end',
        'true',
        "'t'",
        'x > 1',
      ),
      operator: fc.constantFrom(...'+ - * / ^ .* .^ : < == & || , ;'.split(' '), ' '),
      name: fc.constantFrom('x', 's.a', 'c', 'y', 'sum', 'max', 'zeros', 'size', 'find'),
      subscript: fc.oneof(fc.constant(':'), tie('value')),
      part: fc.oneof(
        of((n, i) => `${n}(${i})`, 'name', 'subscript'),
        of((n, i, j) => `${n}(${i}, ${j})`, 'name', 'subscript', 'subscript'),
      ),
      value: fc.oneof(
        { maxDepth: 2 },
        tie('atom'),
        tie('part'),
        of((a, o, b) => `[${a}${o}${b}]'`, 'value', 'operator', 'value'),
      ),
      statement: fc.oneof(
        of((a, b) => `${a} = ${b}`, 'part', 'value'),
        of((a, b) => `${a} = ${b}`, 'name', 'value'),
      ),
    };
  });
  const programs = fc.sample(fc.array(statement, { minLength: 1, maxLength: 2 }), 3000);
  const accepted = programs.filter((lines) =>
    isAccepted(() => run(['x = [1 2; 3 4]; s.a = 1:3; c = {1};', ...lines].join('\n'))),
  );
  expect(accepted.length).toBeGreaterThan(100);
});
