import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import {
  acopf,
  generator,
  instantiate,
  line,
  load,
  matpowerNetwork,
  Network,
  Problem,
  pscopf,
  readMatpower,
  solve,
  voltage,
} from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { examplePath, expectNear, problemOf, valley7 } from './support.js';

const unit = (id, price) =>
  generator({ id, pMin: 0, pMax: 200, qMin: -50, qMax: 50, cost: { coefficients: [0, price] } });
const oneBus = (...elements) => new Network().addBus(1, voltage({ min: 1, max: 1 }), ...elements);

/** Up to three blocks of 25 MW, at 100 each. After an outage it keeps its output. */
const blocks = {
  id: 'blocks',
  build(context) {
    const count = context.contingency?.base('count') ?? context.integer('count', { lower: 0, upper: 3 });
    return { injection: count.mul(25 / context.baseMVA), cost: count.mul(100) };
  },
};

describe("elements of one's own", () => {
  test('share a bus with the built-in ones', async () => {
    const result = await solve(acopf(oneBus(load({ p: 60 }), unit(1, 10), blocks)));
    expectNear(result.upperBound, 2 * 100 + 10 * 10);
    expect(result.point.count_blocks).toBe(2);
  });

  test('take part in contingencies, whose costs do not count', async () => {
    const result = await solve(pscopf(oneBus(load({ p: 60 }), unit(1, 10), blocks), [{ id: 'a', outage: [blocks] }]));
    expectNear(result.upperBound, 2 * 100 + 10 * 10);
    expectNear(result.point.Delta_ca, 0.5);
  });

  test('can be added to a MATPOWER case', async () => {
    const network = matpowerNetwork(readMatpower(valley7, 'case.m')).addBus(7, { build: () => ({ injection: 0.12 }) });
    const unloaded = await solve(problemOf(`${valley7}mpc.bus(7, 3) = 0;`));
    expectNear((await solve(acopf(network))).upperBound, unloaded.upperBound);
  });

  test('copies are tied together through their variables', async () => {
    const problem = new Problem();
    const [first, second] = [40, 100].map((p, t) =>
      instantiate(oneBus(load({ p }), unit(1, 10), unit(2, 30)), problem, { label: `t${t}` }),
    );
    problem
      .minimize(first.cost.add(second.cost))
      .subjectTo('ramp', second.variable('Pg', 1).sub(first.variable('Pg', 1)).le(0.25));
    expectNear((await solve(problem)).upperBound, 10 * (40 + 65) + 30 * 35);
  });

  test.each([
    [() => acopf(oneBus(unit(1, 10), unit(1, 20))), /two variables are named Pg_1/],
    [() => oneBus().addLink(1, 2, line({ r: 0, x: 1 })), /names bus 2, which has not been added/],
    [() => oneBus({ p: 10 }), /an element at bus 1 has no build method/],
    [() => line({ r: 0, x: 1, rateA: 50 }), /a line has no field rateA; it takes id, r, x/],
    [() => load({ p: NaN }), /a load has NaN as its p/],
    [() => acopf(oneBus({ build: () => ({ power: 1 }) })), /what a bus element returns has no field power/],
    [() => acopf(oneBus({ build: (context) => context.real('x', { max: 1 }) })), /a variable has no field max/],
    [() => acopf(oneBus(generator({ pMin: 0, pMax: 1, qMin: 0, qMax: 1, cost: 20 }))), /cost of Pg_1 must be/],
    [() => line({ r: 0, x: 0.1, ratio: 0 }), /a ratio that is not 0/],
    [() => pscopf(oneBus(), [{ id: 1, outage: [blocks] }]), /names an element that is not in the network/],
    [() => instantiate(oneBus(), new Problem()).variable('Pg', 1), /no variable Pg_1/],
  ])('misuse %# is refused', (work, message) => expect(work).toThrow(message));
});

test('the names that certificates cite stay as they are', () => {
  const link = line({ id: 5, r: 0, x: 0.1, rating: 50, angleMin: -30, angleMax: 30 });
  const network = oneBus()
    .addBus(2, voltage({ min: 0.9, max: 1.1 }), unit(3, 10))
    .addLink(1, 2, link);
  const problem = pscopf(network, [{ id: 7, outage: [] }]);
  const perCopy =
    'voltage_1 voltage_2 limit_Pg_3 limit_Qg_3 flow_from_5 flow_to_5 angle_min_5 angle_max_5 balance_1 balance_2 reference_1'.split(
      ' ',
    );
  const after = ['limit_Delta', ...perCopy, 'hold_down_2', 'switch_down_3', 'hold_up_2', 'switch_up_3'];
  expect(problem.constraints.map(({ name }) => name)).toEqual([...perCopy, ...after.map((name) => `${name}_c7`)]);
  expect(compile(problem).names.join(' ')).toBe('V_1 V_2 Pg_3 Qg_3 Delta_c7 V_1_c7 V_2_c7 Qg_3_c7 down_2_c7 up_2_c7');
});

describe('the examples run on the public entry', () => {
  function run(name) {
    const root = fileURLToPath(new URL('../..', import.meta.url));
    const options = { bundle: true, format: 'esm', packages: 'external', write: false, absWorkingDir: root } as const;
    const { outputFiles } = buildSync({
      ...options,
      entryPoints: [examplePath(name)],
      alias: { polycert: './src/index.ts' },
    });
    return execFileSync(process.execPath, ['--input-type=module'], {
      input: outputFiles[0].text,
      cwd: root,
      encoding: 'utf8',
    });
  }

  // The cable is used until 36 = 40 (1 - 2 * 0.04 P), which is at 1.25 per unit.
  test('the DC line', () => expect(run('dc-line.js')).toMatch(/sends 125\.0 MW[^]*optimal/));

  // 25 MW is under the coal unit's minimum, and 190 MW over its maximum.
  test('unit commitment', () => {
    const periods = run('unit-commitment.js').split('\n').slice(0, 3);
    expect(periods.map((text) => /(\w+) off/.exec(text)?.[1])).toEqual(['coal', 'gas', undefined]);
  });
});
