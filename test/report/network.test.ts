import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { acopf, certify, generator, line, load, Network, voltage } from '../../src/index.js';
import { report } from '../../src/report/index.js';
import { useCommand } from '../cli/command.js';
import { branch, bus, caseText, gen, price } from '../power/support.js';

const rowsOf = (page) =>
  [...parseHTML(page).document.querySelectorAll('tbody tr')].map((row) =>
    [...row.children].map((cell) => cell.textContent),
  );

test('limits are told by their owners, whatever their names look like', async () => {
  const unit = (cost) => generator({ pMin: 0, pMax: 200, qMin: -80, qMax: 80, cost });
  const network = new Network()
    .addBus(1, voltage({ min: 1, max: 1 }), unit({ coefficients: [0, 10] }))
    .addBus(
      2,
      voltage({ min: 1, max: 1 }),
      unit({
        points: [
          [0, 0],
          [50, 1000],
          [200, 7000],
        ],
      }),
      load({ p: 150 }),
    )
    .addLink(1, 2, line({ id: 'north', r: 0.01, x: 0.1, rating: 60 }));
  const problem = acopf(network);
  const rows = rowsOf(report(problem, await certify(problem, { maxOrder: 1 })));
  expect(rows.map((cells) => cells.slice(0, 3))).toContainEqual([
    'rating of branch north, at its from end',
    '1 and 2',
    'flow_from_north',
  ]);
  expect(rows.flat().filter((cell) => cell.startsWith('segment'))).toEqual([]);
});

describe('--objective losses', () => {
  const buses = [bus(1), bus(2, { pd: 100, vMin: 0.8 })];
  const tables = { bus: buses, gen: [gen(1)], gencost: [price(10)], branch: [branch(1, 2, { r: 0.05, x: 0 })] };
  const command = useCommand({ 'feeder.m': caseText(tables) });
  // A resistance r feeds the load p from 1 per unit: generation is (1 - sqrt(1 - 4 r p)) / (2 r).
  const marginalLoss = (1 / Math.sqrt(1 - 4 * 0.05) - 1).toFixed(4);

  test('the summary and the report give marginal losses, not money', () => {
    const { stdout } = command.run('certify feeder.m --objective losses --report feeder.html');
    expect(stdout).toContain(`0.0000 (bus 1) to ${marginalLoss} (bus 2) MW of loss per MW`);
    const page = command.read('feeder.html');
    expect(rowsOf(page).map((row) => row.slice(0, 2))).toContainEqual(['2', marginalLoss]);
    expect(page).toContain('MW of loss per MVAr');
    expect(stdout + page).not.toContain('$/M');
  });

  test('a cost keeps its unit', () => {
    expect(command.run('solve feeder.m').stdout).toContain('10.00 (bus 1) to 11.18 (bus 2) $/MWh');
  });
});
