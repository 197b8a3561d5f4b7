import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { acopf, check, generator, line, load, Network, Problem, real, voltage } from '../../src/index.js';
import { load as loadFile, loadSolution } from '../../src/node/index.js';
import { report } from '../../src/report/index.js';

const folder = mkdtempSync(join(tmpdir(), 'polycert-check-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** A lossless line of 80 MVA: the cheap unit can serve at most that of the 100 MW at the other end. */
function twoBuses(rating) {
  const unit = (id, price) =>
    generator({ id, pMin: 0, pMax: 150, qMin: -90, qMax: 90, cost: { coefficients: [0, price] } });
  const limits = () => voltage({ min: 0.95, max: 1.05 });
  const network = new Network().addBus(1, limits(), unit(1, 10)).addBus(2, limits(), unit(2, 30), load({ p: 100 }));
  return acopf(network.addLink(1, 2, line({ id: 1, r: 0, x: 0.1, rating })).setReference(1));
}

async function judge(text, rating = 200) {
  const [problem, path] = [twoBuses(rating), join(folder, 'units.csv')];
  writeFileSync(path, text);
  return (await check(problem, await loadSolution(problem, path))).stored;
}

const units = (first, second, vg = '1.000000') => `gen,bus,pg,vg\n1,1,${first},${vg}\n2,2,${second},${vg}\n`;

test('Pg and Vg are completed by a power flow', async () => {
  expect(await judge(units('100.000', '0.000'))).toMatchObject({ verdict: 'optimal', pointVerified: true });
  const dearer = await judge('My run\n\ngen;bus;pg;vg\r\n1;1;60,00;1,000\r\n2;2;40,00;1,000\r\n');
  expect(dearer.verdict).toBe('suboptimal');
  expect(dearer.excess).toBeCloseTo(40 * (30 - 10), 1);
});

test.each([
  [units('100.0000', '0.0000', '1.050100'), 200, /^voltage/, 1e-4, 'per unit'],
  [units('100.0100', '-0.0100'), 200, /^limit_Pg_2/, 0.01, 'MW'],
  [units('90.0000', '0.0000'), 200, /^balance_1/, 10, 'MW'],
  // With both ends at 1 per unit, |S| = 2 sin(d / 2) / x, where sin d = P x.
  [units('100.0000', '0.0000'), 80, /^flow_/, 2000 * Math.sin(Math.asin(0.1) / 2) - 80, 'MVA'],
])('a real violation is named, however small: %#', async (text, rating, name, amount, unit) => {
  const { verdict, violations } = await judge(text, rating);
  expect([verdict, violations[0].unit]).toEqual(['infeasible', unit]);
  expect(violations[0].constraint).toMatch(name);
  expect(violations[0].amount / amount).toBeCloseTo(1, 1);
});

test.each([
  ['gen,bus,pg,vg\n1,1,100,1\n', /unit 2 is missing/],
  [`${units(100, 0)}2,2,0,1\n`, /:4: the row of unit 2 is repeated/],
  ['gen,bus,pg,vg\n1,1,100,1\n2,7,0,1\n', /another network/],
  [units(0.6, 0.4), /wrong units, probably per unit/],
  [units(100, 0, 230), /wrong units/],
])('a faulty table is refused with its cause: %#', (text, message) => expect(judge(text)).rejects.toThrow(message));

test('any problem is judged, to the digits given', async () => {
  const [x, y] = ['x', 'y'].map(real);
  const problem = new Problem().maximize(x.add(y)).subjectTo('<b>', x.pow(2).add(y.pow(2)).eq(1));
  const verdictAt = async (point) => (await check(problem, point)).stored.verdict;
  expect(await verdictAt({ x: 0.707, y: 0.707 })).toBe('optimal');
  expect(await verdictAt({ x: 1, y: 0 })).toBe('suboptimal');
  const outside = await check(problem, { x: 0.707123, y: 0.707123 });
  expect(outside.stored.verdict).toBe('infeasible');
  expect(report(problem, outside)).not.toContain('<b>');
  await expect(verdictAt({ x: 1 })).rejects.toThrow(/'y' is missing/);
});

const data = process.env.POLYCERT_DATA;

test.skipIf(!data)('the public dispatches get their verdicts and culprits', { timeout: 300_000 }, async () => {
  const [, ...rows] = readFileSync(join(data, 'dispatches/values.csv'), 'utf8').trim().split('\n');
  for (const [file, names, verdict, , , culprits] of rows.map((row) => row.split(','))) {
    const { problem } = await loadFile(join(data, file));
    const paths = names.split(' ').map((name) => join(data, 'dispatches', name));
    const { stored } = await check(problem, await loadSolution(problem, ...paths));
    expect(stored.verdict, names).toBe(verdict);
    expect(culprits.split(' '), names).toContain(stored.violations[0]?.constraint ?? '');
  }
});
