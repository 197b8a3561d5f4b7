import { describe, expect, test } from 'vitest';
import {
  acopf,
  certify,
  generator,
  line,
  load,
  matpowerNetwork,
  pscopf,
  readMatpower,
  solve,
} from '../../src/index.js';
import { dataPath, hasData } from '../support/data.js';
import { branch, bus, caseText, expectNear, expectOptimum, gen, price, readText } from './support.js';

const networkOf = (tables) => matpowerNetwork(readMatpower(caseText(tables), 'case.m'));
const firstOrder = (problem) => certify(problem, { maxOrder: 1 });
const names = (problem) => problem.constraints.map(({ name }) => name);

describe('two islands, the second without a reference', () => {
  const apart = () =>
    networkOf({ bus: [bus(1), bus(2, { pd: 300, va: -5 })], gen: [gen(1), gen(2)], gencost: [price(10), price(30)] });

  test('keep the stored angle while apart, with a note', async () => {
    const result = await firstOrder(acopf(apart()));
    expectOptimum(result, 30 * 300);
    expectNear(result.buses[1].va, -5);
    expect(result.notes).toEqual([expect.stringMatching(/without a reference.*bus 2/)]);
  });

  test('share one reference once a link joins them', async () => {
    const result = await firstOrder(acopf(apart().addLink(1, 2, line({ r: 0, x: 0.1 }))));
    expectOptimum(result, 10 * 300);
    expectNear(Math.sin((-result.buses[1].va * Math.PI) / 180), 0.3);
    expect(result.notes).toEqual([]);
  });

  test('a problem does not follow later changes to its network', async () => {
    const network = apart();
    const problem = acopf(network);
    network.addBus(3, generator({ pMin: 0, pMax: 1, qMin: 0, qMax: 0 }));
    expect((await solve(problem)).buses.map(({ id }) => id)).toEqual([1, 2]);
  });
});

describe('a load that no generator reaches', () => {
  const dead = () =>
    networkOf({
      bus: [bus(1), bus(2, { pd: 0.001 }), bus(3)],
      gen: [gen(1)],
      gencost: [price(10)],
      branch: [branch(2, 3)],
    });

  test.each([acopf, (network) => pscopf(network, [])])('is proved infeasible and named', async (pose) => {
    const result = await firstOrder(pose(dead()));
    expect(result).toMatchObject({ status: 'infeasible', verified: true });
    expect(result.notes).toContain('no generator is connected to the load at bus 2');
  });

  const source = { build: () => ({ injection: 1e-5 }) };
  test.each([
    ['a line', (network) => network.addLink(1, 3, line({ r: 0, x: 0.1 }))],
    ["a user's element", (network) => network.addBus(3, source)],
    ["a user's link", (network) => network.addLink(2, 3, { build: () => ({ from: -1e-5 }) })],
    ['a load with another build', (network) => network.addBus(3, { ...load({ p: 1 }), ...source })],
    ['a negative load', (network) => network.addBus(3, load({ p: -0.001 }))],
  ])('is not ruled out once %s may feed it', (_, mend) => {
    expect(names(acopf(dead()))).toContain('supply_2');
    expect(names(acopf(mend(dead())))).not.toContain('supply_2');
  });
});

test.skipIf(!hasData)("case14 with its transformers added back has MATPOWER's optimum", async () => {
  const data = readMatpower(readText(dataPath('matpower', 'case14.m')), 'case14.m');
  const transformers = data.branches.filter(({ ratio }) => ratio !== 1);
  expect(transformers).toHaveLength(3);
  const network = matpowerNetwork({ ...data, branches: data.branches.filter(({ ratio }) => ratio === 1) });
  for (const { from, to, ...rest } of transformers) network.addLink(from, to, line(rest));
  const result = await solve(acopf(network));
  expect(Math.abs(result.upperBound - 8081.52)).toBeLessThan(0.01);
  expect(result.notes).toEqual([]);
});
