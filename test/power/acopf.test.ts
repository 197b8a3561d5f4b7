import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { acopf, line, Network, readMatpower, solve, writeMatpower } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { branchFlow } from '../support/branch-flow.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';
import { opfViolation, plainTable } from '../support/opf-violation.js';
import { branch, bus, caseText, expectNear, firstOrder, gen, price, problemOf, readText, valley7 } from './support.js';

const MOST_BUSES = 30;

test("a line's polynomials give the flows of the polar formulas", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const data = fc.record({
    r: between(-0.1, 0.1),
    x: between(0.01, 1),
    b: between(0, 1),
    ratio: between(0.8, 1.2),
    shift: between(-180, 180),
  });
  const state = fc.record({ vm: between(0.5, 1.5), va: between(-180, 180) });
  const phasor = ({ vm, va }) => ({ re: vm * Math.cos((va * Math.PI) / 180), im: vm * Math.sin((va * Math.PI) / 180) });
  fc.assert(
    fc.property(data, state, state, (given, from, to) => {
      const { constraints } = acopf(
        new Network()
          .addBus(1)
          .addBus(2)
          .addLink(1, 2, line({ ...given, rating: 1 })),
      );
      for (const [end, { p, q }] of Object.entries(branchFlow(given, from, to))) {
        const { body } = constraints.find(({ name }) => name === `flow_${end}_1_2`);
        const power = body.evaluate({ V_1: phasor(from), V_2: phasor(to) });
        expectNear(power.re, p, 1e-10);
        expectNear(power.im, q, 1e-10);
      }
    }),
  );
});

describe('the reported buses and generators satisfy the power-flow equations', () => {
  test('on the example, where a wrong report is caught', async () => {
    const result = await solve(problemOf(valley7));
    const { cost, violation } = opfViolation(valley7, result);
    expect(violation).toBeLessThanOrEqual(1e-6);
    expectNear(result.upperBound, cost, 1e-9);
    const buses = result.buses.map((one) => (one.id === 7 ? { ...one, va: one.va + 0.001 } : one));
    expect(opfViolation(valley7, { ...result, buses }).violation).toBeGreaterThan(1e-4);
  });

  test.skipIf(!hasData)(`on PGLib up to ${MOST_BUSES} buses, at the published cost`, async () => {
    const cases = referenceRows('pglib', 'values.csv').filter(({ buses }) => buses <= MOST_BUSES);
    expect(cases.length).toBeGreaterThan(0);
    for (const { case: name, ac_cost: published } of cases) {
      const text = readText(dataPath('pglib', `${name}.m`));
      const { cost, violation, where } = opfViolation(text, await solve(problemOf(text)));
      expect(violation, `${name}: ${where}`).toBeLessThanOrEqual(1e-6);
      expect(cost, name).toBeLessThanOrEqual(published * 1.0001);
    }
  });
});

test('flat angles are a stored dispatch only if they balance', () => {
  const text = caseText({
    bus: [bus(1), bus(2, { pd: 40 })],
    gen: [gen(2)],
    branch: [branch(1, 2)],
    gencost: [price(10)],
  });
  expect(problemOf(`${text}mpc.gen(1, 2) = 40;`).storedPoint).toMatchObject({ Pg_1: 0.4 });
  expect(problemOf(`${text}mpc.gen(1, 2) = 20;`).storedPoint).toBeUndefined();
});

test.each([30, 150])('the start follows a shift of %d degrees that the stored angles ignore', (shift) => {
  const text = caseText({
    bus: [bus(1), bus(2)],
    gen: [gen(1)],
    branch: [branch(1, 2, { shift })],
    gencost: [price(1)],
  });
  const [, , re, im] = compile(problemOf(text)).start;
  expectNear((Math.atan2(im, re) * 180) / Math.PI, -shift);
});

describe('a solved case', () => {
  const code = [
    'mpc.bus(:, 3) = 0.9 * mpc.bus(:, 3);',
    'mpc.gen(4, [2 8]) = [55 0];',
    'mpc.gencost(2, 1:10) = [1 0 0 3 0 0 50 900 120 3000];',
    "mpc.bus_name = {'Dam''s foot'; 'Mill'}; mpc.reserves.zones = [1 1 0 0]; mpc.f = 1;",
  ];
  const input = [valley7, ...code].join('\n');
  const solved = async () => {
    const result = await firstOrder(input);
    return { result, text: writeMatpower(readMatpower(input, 'case.m'), result, { name: '7 valleys' }) };
  };

  test('reads back as the same problem, with its dispatch rated against the bound', async () => {
    const { result, text } = await solved();
    const rowsOf = (source) => problemOf(source).constraints.map((row) => ({ ...row, body: `${row.body}` }));
    expect(rowsOf(text)).toEqual(rowsOf(input));
    const { stored } = await firstOrder(text);
    expect(result.stored).toBeNull();
    expect(stored.maxViolation).toBeLessThanOrEqual(1e-6);
    expectNear(stored.objective, result.upperBound);
    expectNear(stored.gap, result.gap);
  });

  test("holds plain tables in MATPOWER's layout, and the input's other fields", async () => {
    const { result, text } = await solved();
    const [buses, units, branches] = ['bus', 'gen', 'branch'].map((name) => plainTable(text, name));
    const state = (id) => ({ vm: buses[id - 1][7], va: buses[id - 1][8] });
    expect(text).toMatch(/^function mpc = [a-z]\w*\n/i);
    expect(buses.map((row) => row[13])).toEqual(result.buses.map(({ priceP }) => priceP));
    expect(units.map((row) => row[1])).toEqual([...result.generators.map(({ pg }) => pg), 0]);
    expect(units.map((row) => row.length)).toEqual([25, 25, 25, 25]);
    for (const [from, to, r, x, b, , , , tap, , , , , ...written] of branches) {
      const flows = branchFlow({ r, x, b, ratio: tap || 1 }, state(from), state(to));
      [flows.from.p, flows.from.q, flows.to.p, flows.to.q].forEach((flow, k) => expectNear(written[k], 100 * flow));
    }
    expect(text).toContain("'Dam''s foot'");
    expect(text).toContain('mpc.reserves.zones');
    expect([...text.matchAll(/^mpc\.f = (.*);/gm)].map(([, cost]) => Number(cost))).toEqual([result.upperBound]);
  });
});
