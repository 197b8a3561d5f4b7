// The quick part of the comparison with reference values. The suites in benchmarks/ have all of it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bound, convert, matpowerProblem, readDat, readMatpower, readPop, readSdpa } from '../../src/index.js';
import { hasCsdp, solveWithCsdp } from '../support/csdp.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';

const load = (reader, ...parts) => reader(readFileSync(dataPath(...parts), 'utf8'), parts.at(-1));
const network = (name) => matpowerProblem(load(readMatpower, 'pglib', `${name}.m`));
const typicalCases = (mostBuses) =>
  referenceRows('pglib', 'values.csv').filter((row) => row.buses <= mostBuses && !row.case.includes('__'));

function expectNear(value, reference, tolerance) {
  expect(Math.abs((value ?? NaN) - reference)).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(reference)));
}

describe.skipIf(!hasData)('public problems', () => {
  const popRows = referenceRows('pop', 'values.csv').filter(({ order }) => order !== '' && order <= 2);
  test.each(popRows)(
    '$file, $hierarchy order $order, gives $bound',
    async ({ file, hierarchy, order, bound: expected }) => {
      const result = await bound(load(readPop, 'pop', file), { hierarchy, order: Number(order), dense: true });
      if (expected === 'infeasible') expect(result.status).toBe('infeasible');
      else if (expected === 'unbounded') expect(['unbounded', 'unknown']).toContain(result.status);
      else expectNear(result.relaxationValue, expected, 1e-4);
    },
  );

  const datRows = referenceRows('dat', 'values.csv');
  test.each(datRows.filter(({ file }) => /^(WB|LMBM|case(6|9|14)\D)/.test(file)))('$file at order 1', async (row) => {
    expectNear((await bound(load(readDat, 'dat', row.file), { order: 1 })).relaxationValue, row.order1, 1e-4);
  });

  test.each(datRows.filter(({ file }) => /^(WB2|made_)/.test(file)))('$file at order 2', async (row) => {
    const result = await bound(load(readDat, 'dat', row.file), { order: 2, dense: true, hierarchy: 'real' });
    expectNear(result.relaxationValue, row.order2, 1e-4);
  });

  const smallSdps = referenceRows('sdplib', 'values.csv').filter(({ file }) =>
    /^(control1|hinf4|inf|qap5|theta1|truss[12])/.test(file),
  );
  test.each(smallSdps)('SDPLIB’s $file is $csdp_status', async ({ file, csdp_value, csdp_status }) => {
    const result = await bound(load(readSdpa, 'sdplib', file));
    if (csdp_status === 'solved') expectNear(result.relaxationValue, csdp_value, 1e-4);
    else expect(result.status).toBe(csdp_status === 'primal_infeasible' ? 'infeasible' : 'unbounded');
  });

  test.each(typicalCases(57))('$case has the reference SOC bound', async (row) => {
    expectNear((await bound(network(row.case), { cone: 'soc' })).lowerBound, row.soc_bound, 1e-5);
  });

  test.each(typicalCases(14))('SCS bounds $case with either cone', async (row) => {
    for (const [cone, name, expected] of [
      ['psd', 'scs', row.order1_low],
      ['soc', 'scs-solver', row.soc_bound],
    ]) {
      const result = await bound(network(row.case), { solver: 'scs', cone });
      expect(result).toMatchObject({ verified: true, solver: { name } });
      expectNear(result.lowerBound, expected, 1e-3);
    }
  });

  test('SCS says so where it does not converge', async () => {
    const result = await bound(load(readSdpa, 'sdplib', 'hinf1.dat-s'), { solver: 'scs' });
    expect(result).toMatchObject({ status: 'unknown', solver: { status: 'iteration-limit' } });
    expect(result.warnings.join()).toContain('did not converge');
  });

  test('on 5_pjm, raising some constraints gives a bound between those of orders 1 and 2', async () => {
    const problem = network('pglib_opf_case5_pjm');
    const values = [];
    for (const order of [1, ['flow*=2', 'voltage*=2'], 2]) values.push((await bound(problem, { order })).lowerBound);
    expect(values[1]).toBeGreaterThan(values[0] * (1 + 1e-4));
    expect(values[2]).toBeGreaterThan(values[1] * (1 - 1e-6));
    expect(values[2]).toBeGreaterThan(values[0] * 1.01);
  });

  describe.skipIf(!hasCsdp)('exported for CSDP', () => {
    test.each(typicalCases(73))('$case keeps its value', (row) => {
      expectNear(solveWithCsdp(convert(network(row.case), 'dat-s').text).value, row.order1_low, 1e-5);
    });

    test.each(popRows.filter((row) => !Number.isNaN(Number(row.bound))))(
      '$file, $hierarchy order $order, keeps its value',
      (row) => {
        const options = { hierarchy: row.hierarchy, order: Number(row.order), dense: true };
        expectNear(
          solveWithCsdp(convert(load(readPop, 'pop', row.file), 'dat-s', options).text).value,
          row.bound,
          1e-4,
        );
      },
    );
  });
});

describe('minimisers', () => {
  const rounded = (value) =>
    (typeof value === 'number' ? [value] : [value.re, value.im]).map((part) => Math.round(1e3 * part) / 1e3 + 0);
  async function minimizersOf(lines, options) {
    const { minimizers } = await bound(readPop(lines.join('\n'), 'test.pop'), options);
    return minimizers
      ?.map((point) =>
        Object.keys(point)
          .sort()
          .flatMap((name) => rounded(point[name]))
          .join(' '),
      )
      .sort();
  }

  test.each([
    ['a double well', ['real x', 'minimize (x^2 - 1)^2'], {}, ['-1', '1']],
    ['a double well, its symmetry unused', ['real x', 'minimize (x^2 - 1)^2'], { symmetry: false }, ['-1', '1']],
    ['three wells', ['real x', 'minimize (x*(x - 1)*(x + 2))^2'], {}, ['-2', '0', '1']],
    ['the ends of an interval, at order 1', ['real x', 'maximize x^2', 'subject to', 'x^2 <= 4'], {}, ['-2', '2']],
    [
      'the square roots of 2i',
      ['complex z', 'minimize abs2(z^2 - 2i)', 'subject to', 'abs2(z) <= 4'],
      { order: 3 },
      ['-1 -1', '1 1'],
    ],
    ['one of two binaries', ['binary a, b', 'minimize (a + b - 1)^2'], { order: 2 }, ['0 1', '1 0']],
    [
      'a chain of cliques',
      [
        'real a, b, c, d',
        'minimize (a^2 - 1)^2 + (a*b - 2)^2 + (b^2 - 4)^2 + (b*c + 2)^2 + (c^2 - 1)^2 + (c*d - 1)^2 + (d^2 - 1)^2',
      ],
      { order: 3 },
      ['-1 -2 1 1', '1 2 -1 -1'],
    ],
  ])('are found for %s', async (_, lines, options, expected) => {
    expect(await minimizersOf(lines, options)).toEqual(expected);
  });

  test('are not made up where the relaxation is not exact', async () => {
    const triangle = ['real a, b, c', 'minimize a*b + b*c + a*c', 'subject to', 'a^2 == 1', 'b^2 == 1', 'c^2 == 1'];
    expect(await minimizersOf(triangle, { order: 1 })).toBeUndefined();
  });
});
