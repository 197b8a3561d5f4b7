import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areSame, intervalOf, rationalOf } from '../../src/algebra/written.js';
import { certify, matpowerProblem, readMatpower, readScenario, scenarioProblem } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { admittances } from '../../src/power/elements/line.js';
import { layoutOf } from '../../src/power/results.js';
import {
  branch,
  bus,
  caseText,
  examplePath,
  gen,
  piecewise,
  polynomial,
  price,
  problemOf,
  readText,
} from './support.js';

const free = { vMin: 0.9, vMax: 1.1 };
const pair = (changes = {}, code = '') =>
  caseText(
    {
      bus: [bus(1, free), bus(2, { ...free, pd: 0.1 })],
      gen: [gen(1)],
      branch: [branch(1, 2)],
      gencost: [price(0.3)],
      ...changes,
    },
    code,
  );
const rowOf = (problem, name) => compile(problem).rows.find((row) => row.name === name)!;
const sideOf = (row, side) => (side === 'lower' ? row.writtenLower : row.writtenUpper) ?? { re: row[side], im: 0 };
const fraction = (number) => `${rationalOf(number).re}/${rationalOf(number).denominator}`;
const loadOf = (problem) => sideOf(rowOf(problem, 'balance_2'), 'lower');

/** Whether a real number's enclosure holds a decimal of 25 places, and is narrow. */
function expectToHold(number, decimal) {
  const { lower, upper } = intervalOf(number);
  const scaled = (text) => BigInt(text.replace('.', ''));
  expect(scaled(lower.toFixed(25))).toBeLessThanOrEqual(scaled(decimal));
  expect(scaled(upper.toFixed(25))).toBeGreaterThanOrEqual(scaled(decimal));
  expect(upper - lower).toBeLessThan(1e-12);
}

describe('the numbers of a case', () => {
  test.each([
    ['', '1/1000'],
    ['mpc.bus(2, 3) = 0.1 + 0.2;', '3/1000'],
    ["x = [0.1 1/3]'; mpc.bus(:, 3) = x / 1e3;", '1/300000'],
    ['mpc.bus(2, 3) = sum([1 2; 3 4] * [0.1; 0.7]) * 1.1^2;', '2783/50000'],
    ['mpc.bus(2, 3) = 0.10000000000000001;', '10000000000000001/10000000000000000000'],
    ['mpc.bus(2, 3) = 1/3; mpc.bus(2, 3) = 0.3333333333333333;', '3333333333333333/1000000000000000000'],
    ['mpc.bus(2, 3) = 1 + 1e-20 - 1;', '1/10000000000000000000000'],
    ['mpc.baseMVA = 0.3;', '1/3'],
  ])('are exact after "%s"', (code, load) => {
    expect(fraction(loadOf(problemOf(pair({}, code))))).toBe(load);
  });

  test.each([
    ['pi', '3.1415926535897932384626434'],
    ['sqrt(2)', '1.4142135623730950488016887'],
    ['2^(1/3)', '1.2599210498948731647672106'],
    ['exp(1)', '2.7182818284590452353602875'],
    ['log(10)', '2.3025850929940456840179915'],
    ['tan(1)', '1.5574077246549022305069748'],
    ['sin(acos(0.6))', '0.8000000000000000000000000'],
    ['6 * asin(0.5)', '3.1415926535897932384626434'],
    ['acos(-1)', '3.1415926535897932384626434'],
    ['2 * atan(Inf)', '3.1415926535897932384626434'],
    ['2 * (atan(7) + atan(1/7))', '3.1415926535897932384626434'],
  ])('enclose %s', (expression, value) => {
    expectToHold(loadOf(problemOf(pair({}, `mpc.baseMVA = 1; mpc.bus(2, 3) = ${expression};`))), value);
  });

  test('are refused where their error has no bound', () => {
    expect(() => problemOf(pair({}, 'mpc.bus(2, 3) = tan(pi / 2);'))).toThrow(
      /bus row 2 has .* as PD, from arithmetic/,
    );
  });

  test('mean their doubles once they are edited', () => {
    const data = readMatpower(pair({}, 'mpc.baseMVA = 1;'), 'case.m');
    Object.assign(data.buses[1], { pd: 0.3 });
    expect(fraction(loadOf(matpowerProblem(data)))).toBe('5404319552844595/18014398509481984');
  });

  test('keep equal limits an equation, and different ones apart', () => {
    const isEquation = (code) => {
      const row = rowOf(problemOf(pair({}, code)), 'limit_Pg_1');
      return areSame(sideOf(row, 'lower'), sideOf(row, 'upper'));
    };
    expect(isEquation('mpc.gen(1, 9:10) = [0.7 0.70];')).toBe(true);
    expect(isEquation('mpc.gen(1, 9:10) = sqrt(2);')).toBe(true);
    expect(isEquation('mpc.gen(1, 9:10) = [0.70000000000000000001 0.7];')).toBe(false);
  });

  test('enclose the admittance of a phase shifter', () => {
    // conj(other) = -conj(1 / 0.3i) e^(-i 30 degrees) / 0.9, whose real part is -0.5 / 0.27.
    const text = pair({ branch: [branch(1, 2, { x: 0.3, tap: 0.9, shift: 30, rating: 10 })] });
    const term = rowOf(problemOf(text), 'flow_from_1').body.find(({ monomial }) => monomial[1] - monomial[0] > 1);
    expectToHold(term, '-1.8518518518518518518518519');
  });

  test('enclose any series admittance', () => {
    const digits = fc.integer({ min: 1, max: 999_999 });
    const property = fc.property(digits, digits, (p, q) => {
      const [r, x] = [p / 1e6, q / 1e6];
      const { own } = admittances({ r, x }, { r, x }).to;
      const places = (10n ** 31n * BigInt(p)) / BigInt(p * p + q * q);
      const { lower, upper } = intervalOf(own);
      const scaled = (end) => BigInt(end.toFixed(25).replace('.', ''));
      expect(scaled(lower) <= places && places <= scaled(upper)).toBe(true);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  test('of a scenario are exact too', () => {
    const source = (file) => ({ file, text: readText(examplePath(`valley7-scenario/${file}`)) });
    const [raw, generators, contingencies] = ['powersystem.raw', 'generator.csv', 'contingency.csv'].map(source);
    const { rows } = compile(scenarioProblem(readScenario({ raw, generators, contingencies })));
    const limits = rows.filter(({ name }) => /^(voltage|balance|limit_Qg|switch)/.test(name));
    const sides = limits.filter(({ upper }) => upper < Infinity).map((row) => rationalOf(sideOf(row, 'upper')));
    expect(sides.length).toBeGreaterThan(20);
    for (const { denominator } of sides) expect(10n ** 8n % denominator).toBe(0n);
  });
});

describe('the rows that the model adds', () => {
  test('leave a concave unit its narrow range', async () => {
    const units = {
      gen: [gen(1, { pMin: 101, pMax: 101.0000001 }), gen(2)],
      gencost: [polynomial(-0.001, 10, 0), price(50)],
    };
    const result = await certify(problemOf(pair(units, 'mpc.bus(2, 3) = 150;')), { maxOrder: 1 });
    const cost = -0.001 * 101 ** 2 + 1010 + 50 * 49;
    expect(result.lowerBound).toBeLessThanOrEqual(cost);
    expect(result.upperBound).toBeCloseTo(cost, 3);
  });

  test('do not take rounding for a load that nothing supplies', () => {
    const names = (load) =>
      problemOf(pair({ branch: [] }, `mpc.bus(2, 3) = ${load};`)).constraints.map(({ name }) => name);
    expect(names('0.1 + 0.2 - 0.3')).not.toContain('supply_2');
    expect(names('0.1 + 0.2')).toContain('supply_2');
  });

  test("leave Delta all of a narrow unit's range", () => {
    const text = pair({ gen: [gen(1, { pMin: 101, pMax: 101.0000001 })], branch: [branch(1, 2), branch(1, 2)] });
    expect(rowOf(problemOf(text, { contingencies: 'n-1' }), 'limit_Delta_c1').upper).toBeGreaterThanOrEqual(1e-9);
  });

  test("do not change a unit's share in a recovery", () => {
    const text = pair({ gen: [gen(1, { pMax: Infinity })], gencost: [polynomial(-1, 10, 0)] });
    const [{ data }] = layoutOf(problemOf(text))!.generators;
    expect([data.pMax < Infinity, data.participation]).toEqual([true, 1e5]);
  });

  test('keep a segment whose slope differs from the last by less than rounding', () => {
    const text = pair({ gencost: [piecewise([0, 0], [1, 1], [2, 777], [3, 9])] }).replace(
      '777',
      '2.00000000000000000001',
    );
    const segments = problemOf(text).constraints.filter(({ name }) => name.startsWith('segment'));
    expect(segments.map(({ name }) => name)).toEqual(['segment1_Pg_1', 'segment1and1_Pg_1', 'segment2_Pg_1']);
  });
});
