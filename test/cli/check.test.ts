import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { TWO_BUSES, useCommand } from './command.js';

const LINE = '1 7 0 0.1 0 0 0 0 0 0 1 -360 360;';
const rated = (rating, resistance = 0, ends = '1 7') => `${ends} ${resistance} 0.1 0 ${rating} 0 0 0 0 1 -360 360;`;
const AMPLE = TWO_BUSES.replace('1 60 0;', '1 200 0;');
const CONGESTED = AMPLE.replace(LINE, rated(80));
const SPUR = '7 1 100 20 0 0 1 1 0 230 1 1.1 0.9;\n8 1 2 1 0 0 1 1 0 230 1 1.1 0.9;';
const LINES = [rated(150, 0.01), rated(70, 0.01), rated(0, 0.01, '7 8')];
/** Parallel lines of 150 and 70 MVA, and a spur. Without the first, over 30 MW must come from the unit at the load. */
const PARALLEL = AMPLE.replace(LINE, LINES.join('\n')).replace(/7 1 100.*/, SPUR);
const withSmallUnit = (text) => text.replace('7 0 0 100 -100 1 100 1 200 0;', '7 0 0 100 -100 1 100 1 10 0;');

/** With both ends at 1 per unit, `p` MW cross the line at this angle, and each end feeds it `q` MVAr. */
function flowOf(p) {
  const angle = Math.asin(p / 1000);
  return { angle, degrees: (angle * 180) / Math.PI, q: 1000 * (1 - Math.cos(angle)) };
}

function tables(p, { angle = flowOf(p).degrees, digits = 6 } = {}) {
  const [first, second, q, va] = [p, 100 - p, flowOf(p).q, -angle].map((value) => value.toFixed(digits));
  return [
    `gen,bus,pg,qg\n1,1,${first},${q}\n2,7,${second},${(20 + flowOf(p).q).toFixed(digits)}\n`,
    `bus,vm,va\n1,1.000000,0\n7,1.000000,${va}\n`,
  ];
}

const [BEST_UNITS, BEST_BUSES] = tables(60);
const [DEAR_UNITS, DEAR_BUSES] = tables(25);
const POWER_MODELS = {
  solution: {
    per_unit: true,
    baseMVA: 100,
    gen: { 1: { pg: 0.6, qg: flowOf(60).q / 100 }, 2: { pg: 0.4, qg: 0.2 + flowOf(60).q / 100 } },
    bus: { 1: { vm: 1, va: 0 }, 7: { vm: 1, va: -flowOf(60).angle } },
  },
};

const { json, read, run } = useCommand({
  'two.m': TWO_BUSES,
  'congested.m': CONGESTED,
  'short.m': withSmallUnit(CONGESTED),
  'parallel.m': PARALLEL,
  'fragile.m': withSmallUnit(PARALLEL),
  'best-units.csv': BEST_UNITS,
  'best-buses.csv': BEST_BUSES,
  'dear-units.csv': DEAR_UNITS,
  'dear-buses.csv': DEAR_BUSES,
  'radians.csv': tables(60, { angle: flowOf(60).angle })[1],
  'power-models.json': JSON.stringify(POWER_MODELS).replace('{', '{"objective_lb": -Infinity, "note": "NaN", '),
});

describe('check', () => {
  test.each(['best-units.csv best-buses.csv', 'power-models.json'])('%s is optimal', (files) => {
    const { exit, stored } = json(`check two.m ${files} --require-proof`);
    expect([exit, stored.verdict, stored.pointVerified]).toEqual([0, 'optimal', true]);
    expect(stored.repair).toBeLessThan(1e-5);
  });

  test('a dearer dispatch gets the saving and the units that move', () => {
    const { exit, stored } = json('check two.m dear-units.csv dear-buses.csv');
    expect([exit, stored.verdict]).toEqual([1, 'suboptimal']);
    expect(stored.excess).toBeCloseTo(35 * (30 - 10), 2);
    expect(run('check two.m dear-units.csv dear-buses.csv').stdout).toMatch(/unit 1 at bus 1 from 25.00 to 60.00 MW/);
  });

  test("polycert's own solved case and result are read back", () => {
    expect(run('certify congested.m --solution solved.m').status).toBe(0);
    expect(json('check solved.m').stored.verdict).toBe('optimal');
    expect(json('check two.m solved.m').stored.violations[0]).toMatchObject({ constraint: 'limit_Pg_1', unit: 'MW' });
  });

  test('angles in radians, and a case with no dispatch, are refused with the cause', () => {
    expect(run('check two.m best-units.csv radians.csv').stderr).toMatch(/radians\.csv.*wrong units.*radians/);
    expect(run('check two.m')).toMatchObject({ status: 2, stderr: expect.stringMatching(/no solved dispatch/) });
  });
});

describe('explanations', () => {
  test('a congested line has its flows, its loading and its price', () => {
    // Both ends are at 1.1 per unit, where S = 2 V^2 sin(h) / x and P = S cos(h), with h half the angle.
    const half = Math.asin((0.8 * 0.1) / (2 * 1.1 ** 2));
    const { branches, losses } = json('certify congested.m --csv tables');
    const [{ pf, pt, loading, muSf, muSt }] = branches;
    expect([pf, -pt, loading, losses]).toEqual([80 * Math.cos(half), pf, 1, 0].map((x) => expect.closeTo(x, 3)));
    expect(muSf + muSt).toBeCloseTo((20 * Math.cos(2 * half)) / Math.cos(half), 2);
    expect(parse(read('tables/branches.csv'), { columns: true, cast: true })).toEqual(branches);
  });

  test('a line and a unit that are too small together are named, with the least relief', () => {
    const { status, conflict, relief } = json('certify short.m');
    expect(status).toBe('infeasible');
    expect(conflict).toEqual(expect.arrayContaining(['limit_Pg_2', expect.stringMatching(/^flow_/)]));
    expect(conflict).not.toContain('limit_Pg_1');
    expect(relief).toMatchObject([{ constraint: 'limit_Pg_2', unit: 'MW', amount: 10.1 }]);
  });

  test.each([
    ['parallel.m', ['binding', 'slack', 'islanding']],
    ['fragile.m', ['infeasible', 'slack', 'islanding']],
  ])('each outage of %s has its status', (file, statuses) => {
    const { outages } = json(`certify ${file} --contingencies n-1`);
    expect(outages.map(({ status }) => status)).toEqual(statuses);
  });
});
