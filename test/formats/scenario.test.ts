import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify, complex, readScenario, scenarioProblem, solve, writeScenarioSolution } from '../../src/index.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';
import { gocViolation, scenarioTexts, solutionTexts } from '../support/goc-violation.js';
import { examplePath, expectNear, isAccepted, mutationsOf, problemOf, valley7 } from '../power/support.js';

const [RAW, GENERATORS, CONTINGENCIES] = ['powersystem.raw', 'generator.csv', 'contingency.csv'];
const example = scenarioTexts(examplePath('valley7-scenario'));

function read(texts) {
  const source = (file) => ({ text: texts[file], file });
  return readScenario({ raw: source(RAW), generators: source(GENERATORS), contingencies: source(CONTINGENCIES) });
}

function edited(file, from, to, texts = example) {
  expect(texts[file]).toContain(from);
  return { ...texts, [file]: texts[file].replace(from, to) };
}

async function solveAndWrite(texts) {
  const scenario = read(texts);
  const result = await certify(scenarioProblem(scenario), { maxOrder: 1, gap: 0.05 });
  return { result, files: writeScenarioSolution(scenario, result.point) };
}

describe('the example scenario', () => {
  test('has a solution that the independent checker accepts, at the cost of the same MATPOWER case', async () => {
    const { result, files } = await solveAndWrite(example);
    const { cost, violation } = gocViolation(example, files);
    expect(violation).toBeLessThanOrEqual(1e-6);
    expect(result.verified).toBe(true);
    expectNear(cost, result.upperBound, 1e-9);
    const twin = await solve(problemOf(valley7, { contingencies: { text: 'branch 1-3\nbranch 3-4', file: 'list' } }));
    expectNear(cost, twin.upperBound);

    expect(files['solution1.txt']).toMatch(
      /^--generation dispatch\nbus id,unit id,pg\(MW\),qg\(MVar\)\n1,'1 ',\d+\.\d{12,},/,
    );
    expect(files['solution2.txt']).toMatch(/\n2,l_10,6,'1 ',[^]*\n1,i_7,3,4,'A',/);
    const tightened = edited(RAW, "6,7,'A',0.040,0.120,0.01,30", "6,7,'A',0.040,0.120,0.01,12");
    expect(gocViolation(tightened, files).where).toMatch(/rating of branch 6,7/);
    expect(() => gocViolation(example, edited('solution2.txt', '\n0,7,', '\n0,6,', files))).toThrow(/distinct rows/);
  });

  test('leaves out what is not in service, and the rest keep their labels', async () => {
    const idle = "2,'0',0,0,9,-9,1.0,0,100,0,1,0,0,1,0,100,50,0\n";
    const texts = edited(
      RAW,
      "2,'1 ',0,0,45",
      `${idle}2,'1 ',0,0,45`,
      edited(RAW, "7,'1 ',1,1,1,12", "7,'1 ',0,1,1,12"),
    );
    const { files } = await solveAndWrite(texts);
    expect(gocViolation(texts, files).violation).toBeLessThanOrEqual(1e-6);
    expect(files['solution2.txt']).toContain("\n1,l_9,2,'1 ',");
  });

  test.each([
    ['other quotes and blanks', edited(GENERATORS, "1,'1 ',1,9", ' 1 , " 1", 1 , 9')],
    ['a further field', edited(GENERATORS, '0.004', '0.004,checked')],
    ['no header', edited(CONTINGENCIES, 'Contingency ID,Type,From,To,CID\n', '')],
    [
      'semicolons and Windows line ends',
      { ...example, [GENERATORS]: example[GENERATORS].replaceAll(',', ';').replaceAll('\n', '\r\n') },
    ],
    ['a load in two parts', edited(RAW, "7,'1 ',1,1,1,12,4,", "7,'2',1,1,1,5,1\n\n7,'1 ',1,1,1,7,3,")],
  ])('is the same with %s', (_, texts) => expect(read(texts)).toEqual(read(example)));
});

test.each([
  [CONTINGENCIES, '1,B,1,3', '1,B,1,4', '2: line 1-4 circuit A is not in the network'],
  [CONTINGENCIES, "3,4,'A'", '3,4,__proto__', '3: transformer 3-4 circuit __proto__ is not in the network'],
  [CONTINGENCIES, '2,T', '2,G', "3: the type 'G' is not supported"],
  [CONTINGENCIES, '2,T', '1,T', '3: contingency 1 appears twice'],
  [CONTINGENCIES, '1,B,1,3', '1,B,6,7', '2: the outage of line 6-7 circuit A splits the network'],
  [GENERATORS, "1,'1 ',1,9", "3,'1 ',1,9", '2: unit 1 at bus 3 is not in the network'],
  [GENERATORS, "1,'1 ',1,9", "1,'1 ',3,9", '2: the term 3 is not supported'],
  [GENERATORS, "1,'1 ',2,", "1,'1 ',1,", '3: the term 1 of unit 1 at bus 1 is given twice'],
  [GENERATORS, '0.004', '0,004', '3: field 4 (value) seems to have a decimal comma'],
  [RAW, "7,'BUS 7'", "6,'BUS 7'", '10: bus 6 appears twice'],
  [RAW, '35,10,0,0', '35,10,2,0', '12: a voltage-dependent load is not supported'],
  [RAW, '35,10', 'x,10', '12: field 6 (PL) must be a number'],
  [RAW, '100,320,20', '100,10,20', '21: the minimum PB, 20, is above the maximum PT, 10'],
  [RAW, "1,2,'A',0.008,0.055", "1,9,'A',0.008,0.055", '26: bus 9 does not exist'],
  [RAW, '150,0,0,0,0', '150,0,0,0,0.1', "26: a shunt at a line's end is not supported"],
  [RAW, "3,4,0,'A'", "3,4,5,'A'", '34: a transformer with three windings is not supported'],
  [RAW, "3,4,0,'A',1,1", "3,4,0,'A',1,2", '34: transformer data that is not per unit on SBASE is not supported: CZ'],
  [RAW, "3,4,0,'A',1,1,1,0,0", "3,4,0,'A',1,1,1,0,0.1", '34: a magnetising admittance is not supported'],
  [RAW, '\n1.0,0\n', '\n1.1,0\n', '37: a ratio on the second winding is not supported'],
  [RAW, '0 / END OF TRANSFORMER DATA\nQ', '', '41: the file ends inside the transformer section'],
])('%s with %j as %j is refused', (file, from, to, message) => {
  expect(() => read(edited(file, from, to))).toThrow(`${file}:${message}`);
});

test.each([RAW, GENERATORS, CONTINGENCIES])('fuzzing %s gives a problem or a typed error', (file) => {
  const texts = fc.sample(
    mutationsOf(example[file], [',', '\n', '0', '\n0\n', '/', "'", '-', '1e308', 'NaN', 'constructor']),
    400,
  );
  const accepted = texts.filter((text) => isAccepted(() => scenarioProblem(read({ ...example, [file]: text }))));
  expect(accepted.length).toBeGreaterThan(10);
});

describe.skipIf(!hasData)('public scenarios', () => {
  const folder = (set) => dataPath('goc-beta', set, 'scenario_1');

  test('the checker finds the published cost and the known violation of Feas179', () => {
    const { cost, violation } = gocViolation(scenarioTexts(folder('Feas179')), solutionTexts(folder('Feas179')));
    const published = referenceRows('goc-beta', 'reference-costs.csv').find(({ set }) => set === 'Feas179');
    expectNear(cost, Number(published.cost), 1e-9);
    expect(violation).toBeCloseTo(5.5e-6, 7);
  });

  test('IEEE14 drops the voltage of bus 2 as a power flow says, once its QT is 17.6', async () => {
    const original = scenarioTexts(folder('IEEE14'));
    const texts = edited(RAW, /^ +2,'1 ',(?:[^,]*,){2}([^,]*),[^,]*,1\.045/m.exec(original[RAW])[1], '17.6', original);
    const scenario = read(texts);
    const problem = scenarioProblem(scenario);
    const published = solutionTexts(folder('IEEE14'))['solution2.txt'];
    for (const { bus } of scenario.generators) {
      const magnitude = Number(new RegExp(`^0,${bus},([^,]*)`, 'm').exec(published)[1]);
      problem.subjectTo(
        `published_${bus}`,
        complex(`V_${bus}`)
          .abs2()
          .eq(magnitude ** 2),
      );
    }
    const { point } = await solve(problem);
    expectNear(point.Qg_2_c1, 0.176);
    expectNear(Math.hypot(point.V_2_c1.re, point.V_2_c1.im), 1.0914382848, 1e-7);

    const files = writeScenarioSolution(scenario, point);
    expect(gocViolation(texts, files).violation).toBeLessThanOrEqual(1e-6);
    expect(gocViolation(original, files).where).toBe('case 1: switching of unit 2,1');
  });
});
