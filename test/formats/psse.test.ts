import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convertCase } from '../../src/formats/matpower/convert.js';
import { caseOf } from '../../src/formats/matpower/read.js';
import { splitLine } from '../../src/formats/psse/fields.js';
import { loadRawStruct } from '../../src/formats/psse/read.js';
import { matpowerProblem, readMatpower, readScenario, scenarioProblem, solve } from '../../src/index.js';
import { examplePath, expectNear, isAccepted, mutationsOf } from '../power/support.js';
import { scenarioTexts } from '../support/goc-violation.js';
import { loadFrom } from './in-memory.js';

const ORDER =
  'bus load shunt gen branch switch transformer area dc vsc table mtdc msl zone transfer owner facts switched'.split(
    ' ',
  );
const BUSES = ["1,'A',200,3", "2,'B',100", "3,'C',20"];

/** A file whose terminators have no comments. */
function raw(sections, version = 33) {
  let order = ORDER.filter((name) => (name !== 'switch' || version >= 34) && (name !== 'shunt' || version > 30));
  if (version === 30) order = order.slice(0, -1).toSpliced(order.indexOf('table'), 0, 'switched');
  const all = { bus: BUSES, gen: ["1,'1'"], ...sections };
  const system = version >= 34 ? ['GENERAL, THRSHZ=0.0001', '0'] : [];
  return [
    `0, 100, ${version}`,
    'title',
    '',
    ...system,
    ...order.flatMap((name) => [...(all[name] ?? []), '0']),
    'Q',
  ].join('\n');
}
const structOf = (text) => loadRawStruct({ text, file: 'a.raw' });
const read = (sections, version?) => caseOf(structOf(raw(sections, version)));
const near = (fields) =>
  Object.fromEntries(Object.entries<number>(fields).map(([name, value]) => [name, expect.closeTo(value, 12)]));

test.each([
  ["1,'MILL, EAST 1/2',3 / a, 'comment", ['1', "'MILL, EAST 1/2'", '3']],
  ['1 "A B"\t2 , 3', ['1', '"A B"', '2', '3']],
  ['1,,, 4,', ['1', '', '', '4']],
  ["1,'O'HARE',BUS 2 ,3", ['1', "'O'HARE'", 'BUS 2', '3']],
  ["1,'open", undefined],
])('the fields of %s', (line, fields) => expect(splitLine(line)?.fields).toEqual(fields));

describe('versions', () => {
  const ratings = (first) => `${first},0,0,0,0,0,0,0,0,0,0,0`;
  const modern = { shunt: ["2,'1',1,1,5"], gen: ["1,'1',0,0,30,-20,1,0,100,0,1,0,0,1,1,100,80,10"] };
  const [older, newer] = [
    ["1,-2,'1',0.01,0.1,0.02,70,0,0,0,0.01,0,0,1"],
    [`1,-2,'1',0.01,0.1,0.02,'name',${ratings(70)},0,0.01,0,0,1`],
  ];
  const switched = ["2,1,0,1,1.1,0.9,0,100,'',7,1,20", "2,1,0,0,1.1,0.9,0,100,'',9"];
  test.each([
    [
      30,
      { bus: BUSES.with(1, "2,'B',100,1,1,5"), gen: modern.gen, branch: older, switched: ["2,1,1.1,0.9,0,100,'',7"] },
    ],
    [31, { ...modern, branch: older, switched: ["2,1,1.1,0.9,0,100,'',7"] }],
    [32, { ...modern, branch: older, switched }],
    [33, { ...modern, branch: older, switched }],
    [34, { ...modern, branch: newer, switched }],
    [
      35,
      {
        ...modern,
        gen: ["1,'1',0,0,30,-20,1,0,0,100,0,1,0,0,1,1,100,80,10"],
        branch: newer,
        switched: ["2,'1',1,0,1,1.1,0.9,0,0,100,'',7"],
      },
    ],
  ])('%i', (version, sections) => {
    expect(
      read({ ...sections, load: ["2,'1',1,1,1,0.1,4", "2,'2',1,1,1,0.2", "2,'3',0,1,1,99"] }, version),
    ).toMatchObject({
      buses: [{ bs: 1, isReference: true }, near({ pd: 0.3, qd: 4, gs: 1, bs: 12, vMin: 0.9, vMax: 1.1 }), {}],
      generators: [{ pMin: 10, pMax: 80, qMin: -20, qMax: 30 }],
      branches: [{ from: 1, to: 2, r: 0.01, x: 0.1, b: 0.02, rating: 70 }],
      warnings: [],
    });
  });

  test('34 has headings, switching devices and distributed generation', () => {
    const text = raw(
      {
        load: ["2,'1',1,1,1,30,5,0,0,0,0,1,1,0,10,1,1"],
        switch: ['@! I,J', `1,2,'1',0,${ratings(50)},1`, `2,3,'1',0,${ratings(0)},0`],
      },
      34,
    );
    expect(caseOf(structOf(`@!IC,SBASE\n${text}`))).toMatchObject({
      buses: [{}, { pd: 20, qd: 4 }, {}],
      branches: [{ x: 0, rating: 50 }],
    });
  });
});

describe('transformers', () => {
  // One transformer of 50 MVA: z = 0.003 + 0.004i on its own base, at 210 and 95 kV, with 30 kW and 0.1% at no load.
  const windings = { 1: ['1.05,0,30,60', '0.95'], 2: ['210,0,30,60', '95'], 3: ['1,210,30,60', '0.5,190'] };
  const impedances = { 1: '0.006,0.008', 2: '0.003,0.004,50', 3: '150000,0.005,50' };
  test.each([1, 2, 3].flatMap((cw) => [1, 2, 3].map((cz) => [cw, cz])))('CW %i and CZ %i', (cw, cz) => {
    const { branches } = read({ transformer: [`1,2,0,'1',${cw},${cz}`, impedances[cz], ...windings[cw]] });
    expect(branches).toMatchObject([
      near({ r: 0.006 * 0.95 ** 2, x: 0.008 * 0.95 ** 2, ratio: 1.05 / 0.95, shift: 30, rating: 60 }),
    ]);
  });

  test.each([
    ['1,0.0003,-0.0004', 0, 1],
    ['2,30000,0.001', 0, 1],
    ['2,30000,0.001', 100, 4],
  ])('magnetising %s at %i kV', (fields, nominal, factor) => {
    const { buses } = read({ transformer: [`1,2,0,'1',1,2,${fields}`, impedances[2], `1,${nominal}`, '1'] });
    expect(buses[0]).toMatchObject(near({ gs: 0.03 * factor, bs: -0.04 * factor }));
  });

  const star = (status) => [
    `1,2,3,'1',2,2,1,0,0,2,'',${status}`,
    '0,0.3,100,0,0.25,50,0,0.1,25',
    '210',
    '100',
    '19,0,-30',
  ];
  test('three windings meet at a star point', () => {
    expect(read({ transformer: star(1) }).branches).toMatchObject([
      near({ from: 1, to: 4, x: 0.1, ratio: 1.05 }),
      near({ from: 2, to: 4, x: 0.2, ratio: 1 }),
      near({ from: 3, to: 4, x: 0.3, ratio: 0.95, shift: -30 }),
    ]);
  });

  test.each([
    [0, []],
    [2, [1, 3]],
    [3, [1, 2]],
    [4, [2, 3]],
  ])('status %i', (status, ends) => {
    expect(read({ transformer: star(status) }).branches.map(({ from }) => from)).toEqual(ends);
  });
});

const DC_LINE = ["'DC',1,0,20,500", '1,1,25,15', '3,1,25,15'];
const FULL = raw({
  bus: ["1,'A',200,3,1,1,1,1,0,1,1", "2,'B',100,1,1,1,1,1,0,1.2,0.5", "3,'C',20,2"],
  load: ["2,'1',1,1,1,90", "3,'1',1,1,1,20"],
  gen: ["1,'1'", "3,'1',0,0,99,-99,1,0,100,0,1,0,0,1,1,100,0,0"],
  transformer: ["1,2,0,'1'", '0.1,0', '1', '1'],
  dc: DC_LINE,
  facts: ["'F',2,0,1"],
});

test('losses are the objective, with DC lines, and a converted case has the same', async () => {
  const { problem } = await loadFrom({ 'a.raw': FULL });
  const { upperBound, warnings } = await solve(problem as never);
  // 0.9 = V (1 - V) / 0.1 gives V = 0.9, so a current of 1 loses 10 MW.
  expectNear(upperBound, 10, 1e-5);
  expect(warnings).toEqual(
    [/--objective losses/, /DC line is simplified/, /FACTS/].map((words) => expect.stringMatching(words)),
  );
  const converted = readMatpower(convertCase(structOf(FULL), 'a', {}).text, 'a.m', { objective: 'losses' });
  expectNear((await solve(matpowerProblem(converted, { objective: 'losses' }))).upperBound, 10, 1e-5);
  await expect(loadFrom({ 'a.raw': FULL }, { objective: 'cost' })).rejects.toThrow(/no costs/);
});

test.each([
  [FULL.replace('100, 33', '100, 29'), /a.raw:1: version 29/],
  [FULL.replace('0, 100', '1, 100'), /changes to another case/],
  [FULL.slice(0, FULL.indexOf('0.1,0')), /ends inside the transformer section/],
  [FULL.replace("1,2,0,'1'", "1,9,0,'1'"), /bus 9 does not exist/],
  [FULL.replace("1,2,0,'1'", "1,2,0,'1',4"), /CW/],
  [FULL.replace('\n3,1,25,15', ''), /needs 3 lines/],
])('refusal %#', (text, reason) => expect(() => structOf(text)).toThrow(reason));

test('a file that is cut short says so', () => {
  expect(structOf(FULL.slice(0, FULL.indexOf("'DC'"))).warnings).toEqual([expect.stringMatching(/ends early/)]);
});

test('mutations give a problem or a typed error', () => {
  const pieces = ['\n', '\n0\n', ',', "'", '/', '-', '0', '3', '1e400', '1e-400', '\nQ\n', ' ', '@!'];
  const build = (text) => matpowerProblem(caseOf(structOf(text)), { objective: 'losses' });
  for (const text of [
    FULL,
    raw({ transformer: ["1,2,3,'1',2,3,2,300,0.1", '900,0.3,100,0,0.2,50,0,0.1,25', '210', '100', '19'] }, 35),
  ]) {
    fc.assert(
      fc.property(mutationsOf(text, pieces), (mutated) => void isAccepted(() => build(mutated))),
      { numRuns: 400 },
    );
  }
});

describe('a scenario', () => {
  const texts = scenarioTexts(examplePath('valley7-scenario'));
  function scenario(change, costs = texts['generator.csv']) {
    const [text, file] = [change(texts['powersystem.raw']), 'file'];
    return readScenario({
      raw: { text, file },
      generators: { text: costs, file },
      contingencies: { text: texts['contingency.csv'], file },
    });
  }
  const plain = scenario((text) => text);
  const withTail = (tail) => (text) => text.replace(/(END OF TRANSFORMER DATA.*\n)[^]*/, `$1${tail}`);

  test.each([
    ['a comma and a slash in a name', (text) => text.replace("'BUS 4'", "'MILL, 138/13'")],
    ['blanks for commas', (text) => text.replaceAll(',', ' ')],
    ['a metered end', (text) => text.replace('\n4,5,', '\n4,-5,')],
    [
      'a switched shunt',
      (text) =>
        withTail("4,0,0,1,1,1,0,100,'',15\n0 / END OF SWITCHED SHUNT DATA")(text.replace("4,'1 ',1,0,15\n", '')),
    ],
  ])('is the same with %s', (_, change) => {
    expect(change(texts['powersystem.raw'])).not.toBe(texts['powersystem.raw']);
    expect({ ...scenario(change), numerals: undefined }).toEqual({ ...plain, numerals: undefined });
  });

  test('names a DC line, and a unit without a cost', () => {
    const changed = scenario(
      withTail(`0\n${DC_LINE.join('\n')}\n0\nQ`),
      texts['generator.csv'].replace(/^6,.*\n/gm, ''),
    );
    expect(scenarioProblem(changed).warnings).toEqual(
      [/DC lines/, /bus 6 .* cost is 0/].map((words) => expect.stringMatching(words)),
    );
  });
});
