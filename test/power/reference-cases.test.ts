// The small public cases. The suites in benchmarks/ run the large ones too.
import { describe, expect, test } from 'vitest';
import { bound } from '../../src/index.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';
import { expectNear, expectOptimum, firstOrder, problemOf, readText } from './support.js';

const MOST_BUSES = 40;
const textOf = (...parts) => readText(dataPath(...parts));

describe.skipIf(!hasData)('public MATPOWER cases', () => {
  test.each(referenceRows('forms', 'values.csv'))('forms/$file', async ({ file, expected, note }) => {
    const text = textOf('forms', file);
    if (expected === 'error') expect(() => problemOf(text)).toThrow(/must say: (.*)\./.exec(note)[1]);
    else if (expected !== 'infeasible') expectOptimum(await firstOrder(text), Number(expected));
    else expect(await firstOrder(text)).toMatchObject({ status: 'infeasible', verified: true });
  });

  const stock = referenceRows('matpower', 'values.csv').filter(
    (row) => row.converged === 'yes' && row.buses <= MOST_BUSES,
  );
  test.each(stock)('matpower/$case', async ({ case: name, cost }) => {
    expectOptimum(await firstOrder(textOf('matpower', `${name}.m`)), Number(cost));
  });

  test("t_case9_dcline has MATPOWER's cost with its DC lines on", async () => {
    expectOptimum(await firstOrder(textOf('matpower', 't_case9_dcline.m'), { dclines: true }), 6518.894291);
  });

  test.each(['case16ci', 'case94pi', 'case136ma'])('the overloaded feeder %s is proved infeasible', async (name) => {
    expect(await firstOrder(textOf('matpower', `${name}.m`))).toMatchObject({ status: 'infeasible', verified: true });
  });

  const traps = referenceRows('local-optima', 'values.csv');
  test.each(traps)('local-optima/$case is the problem that Octave evaluated', ({ case: name }) => {
    const [original, plain] = [[], ['plain']].map((folder) =>
      problemOf(textOf('local-optima', ...folder, `${name}.m`)),
    );
    const rounded = ({ objective, constraints }) =>
      JSON.stringify([
        `${objective}`,
        constraints.map(({ name, body, lower, upper }) => [name, `${body}`, lower, upper]),
      ]).replace(/\d+\.\d+/g, (number) => `${+Number(number).toPrecision(10)}`);
    expect(rounded(original)).toBe(rounded(plain));
  });

  test.each(traps.filter((row) => !/118|300/.test(row.case)))('local-optima/$case gives the SDP bound', async (row) => {
    const result = await bound(problemOf(textOf('local-optima', `${row.case}.m`)));
    expect(result.verified).toBe(true);
    expectNear(result.lowerBound, Number(row.sdp), 1e-5);
  });
});
