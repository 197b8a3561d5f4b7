import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMatpower } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { isAccepted, mutationsOf, problemOf, readText, examplePath, valley7 } from '../power/support.js';

const read = (text) => readMatpower(text, 'case.m');
const edited = (code) => `${valley7}define_constants;\n${code}\n`;
const CODE_LINE = valley7.split('\n').length + 1;
const lineOf = (table, row) => valley7.split('\n').indexOf(`mpc.${table} = [`) + 1 + row;
const tablesOf = ({ baseMVA, buses, generators, branches }) => ({ baseMVA, buses, generators, branches });

describe('spellings of one case', () => {
  test.each([
    ['Windows line ends and a byte order mark', `\ufeff${valley7.replaceAll('\n', '\r\n')}`],
    ['commas and no semicolons', valley7.replace(/(\d)\t/g, '$1, ').replaceAll(';', '')],
    [
      'another name, with a closing end',
      `${valley7.replaceAll('mpc', 'grid').replace('= valley7', '= my-case.2()')}end\n`,
    ],
    ['a script', valley7.replace('function mpc = valley7', '')],
    ['other fields', edited("mpc.bus_name = {'a'; 'b'}; mpc.if.map = [1 -2]; mpc.A = []; mpc.__proto__ = 1;")],
    ['names as a matrix, and an Octave comment', edited("mpc.bus_name = ['ab'; 'cd']; # mpc.bus = [];")],
    ['result columns', edited('mpc.bus(:, MU_VMIN) = NaN; mpc.branch(:, [PF MU_ANGMAX]) = 7;')],
    ['a conversion that is undone', edited('mpc.bus(:, [PD QD]) = mpc.bus(:, [PD QD]) * 1024 / 2^10;')],
  ])('%s', (_, text) => expect(tablesOf(read(text))).toEqual(tablesOf(read(valley7))));
});

describe('what is in service', () => {
  test('an isolated bus takes its units and branches with it, and rows keep their numbers and costs', () => {
    const data = read(
      edited('mpc.bus(2, BUS_TYPE) = NONE; mpc.gen(3, GEN_STATUS) = -1; mpc.branch(7, BR_STATUS) = 0;'),
    );
    expect(data.buses.map(({ id }) => id)).toEqual([1, 3, 4, 5, 6, 7]);
    expect(data.branches.map(({ id }) => id)).toEqual([2, 4, 6, 8, 9]);
    expect(data.generators.map(({ id }) => id)).toEqual([1, 4]);
    expect(data.generators[1].cost).toEqual({ coefficients: [90, 38, 0.06] });
  });

  test('faults in what is out of service do no harm', () => {
    const data = read(edited('mpc.branch(1, [BR_R BR_X BR_STATUS]) = 0; mpc.gen(2, [GEN_STATUS PMAX]) = 0;'));
    expect([data.branches.length, data.generators.length]).toEqual([8, 3]);
  });
});

describe('conventions', () => {
  const firstBranch = (code) => read(edited(code)).branches[0];

  test.each([
    [0, Infinity],
    [1e10, Infinity],
    ['Inf', Infinity],
    [-40, 40],
  ])('a rating of %s is %s', (given, rating) => {
    expect(firstBranch(`mpc.branch(1, RATE_A) = ${given};`).rating).toBe(rating);
  });

  test.each([
    ['0 0', [-Infinity, Infinity]],
    ['-360 360', [-Infinity, Infinity]],
    ['-360 2', [-360, 2]],
    ['-361 0', [-Infinity, 0]],
    ['0 30', [0, 30]],
  ])('angle limits [%s] are %j', (given, limits) => {
    const { angleMin, angleMax } = firstBranch(`mpc.branch(1, [ANGMIN ANGMAX]) = [${given}];`);
    expect([angleMin, angleMax]).toEqual(limits);
  });

  test('version 1 gives its tables by position, and its further columns are results', () => {
    const body = valley7.replace(/^function.*/, '').replaceAll('mpc.', 't_');
    const data = read(`function [t_baseMVA, t_bus, t_gen, t_branch, areas, t_gencost] = old${body}`);
    expect(data.generators).toEqual(read(valley7).generators);
    expect(data.branches[0]).toMatchObject({ x: 0.055, angleMin: -Infinity, angleMax: Infinity });
    expect(() => read(`function [t_baseMVA, t_bus, t_gen, t_branch] = old${body}`)).toThrow(/gencost is missing/);
  });

  test('a case without costs is read for its losses', () => {
    const text = valley7.replace('mpc.gencost', 'unused');
    expect(() => read(text)).toThrow(/gencost is missing/);
    expect(readMatpower(text, 'case.m', { objective: 'losses' }).generators).toHaveLength(4);
  });

  test('a struct without a version loses its angle limits, with a warning', () => {
    const data = read(valley7.replace("mpc.version = '2';", ''));
    expect(data.branches[0].angleMax).toBe(Infinity);
    expect(data.warnings).toEqual([expect.stringMatching(/read as version 1/)]);
  });

  test("PowerModels' tables are ignored with a warning", () => {
    expect(problemOf(edited('mpc.storage = [1 2 3];')).warnings).toEqual([expect.stringMatching(/storage/)]);
  });
});

describe('refusals name the line and the cause', () => {
  test.each([
    ['mpc.bus(6, BUS_I) = 3;', lineOf('bus', 6), 'bus number 3 appears twice (rows 3 and 6)'],
    ['mpc.bus(2, BUS_I) = 2.5;', lineOf('bus', 2), 'bus row 2 has the bus number 2.5'],
    ['mpc.bus(2, BUS_TYPE) = 5;', lineOf('bus', 2), 'bus 2 has the type 5'],
    ['mpc.bus(5, VMIN) = 1.1;', lineOf('bus', 5), 'bus 5 has Vmin 1.1 above Vmax 1.06'],
    ['mpc.bus(3, PD) = NaN;', lineOf('bus', 3), 'bus row 3 has NaN as PD'],
    ['mpc.bus(:, end) = [];', lineOf('bus', 0), 'bus has 12 columns, but needs 13'],
    ['mpc.gen(2, GEN_BUS) = 9;', lineOf('gen', 2), 'gen row 2 names bus 9, which does not exist'],
    ['mpc.gen(2, PMIN) = 121;', lineOf('gen', 2), 'gen row 2 has Pmin 121 above Pmax 120'],
    ['mpc.gen(2, QMAX) = -Inf;', lineOf('gen', 2), 'gen row 2 has Qmin -30 above Qmax -Infinity'],
    ['mpc.gen(2, [PC1 PC2]) = [50 20];', lineOf('gen', 2), 'gen row 2 has a capability curve whose PC1'],
    ['mpc.gen(2, [PC1 PC2]) = [20 50];', lineOf('gen', 2), 'gen row 2 has a capability curve whose QCMAX'],
    ['mpc.branch(5, T_BUS) = 8;', lineOf('branch', 5), 'branch row 5 names bus 8, which does not exist'],
    ['mpc.branch(3, [BR_R BR_X]) = 0;', lineOf('branch', 3), 'branch row 3 (2-3) has r = 0 and x = 0'],
    ['mpc.gencost(4, :) = [];', lineOf('gencost', 0), 'gencost has 3 rows, but 4 units need 4 or 8'],
    ['mpc.gencost(1, MODEL) = 3;', lineOf('gencost', 1), 'gencost row 1 has the cost model 3'],
    ['mpc.gencost(1, NCOST) = 4;', lineOf('gencost', 1), 'gencost row 1 needs 8 columns'],
    [
      'mpc.gencost(1, 1:8) = [1 0 0 2 5 1 5 2];',
      lineOf('gencost', 1),
      'gencost row 1: a piecewise-linear cost has two values',
    ],
    ['mpc.branch = ones(300000, 13);', CODE_LINE, 'branch has 300000 rows; the limit is 250000'],
    ['mpc.baseMVA = 0;', CODE_LINE, 'baseMVA must be one positive number'],
    ["mpc.version = '3';", CODE_LINE, "version must be '1' or '2'"],
    ['mpc.A = [1 0 0];', CODE_LINE, 'mpc.A holds user constraints'],
    ['mpc.A = sparse(1, 2, 1, 1, 22);', CODE_LINE, 'mpc.A holds user constraints'],
    ['mpc.Cw = 1;', CODE_LINE, 'mpc.Cw holds user costs'],
    ['mpc.userfcn.formulation.fcn = @mine;', CODE_LINE, 'mpc.userfcn holds user callbacks'],
    ['mpc = scale_load(2, mpc);', CODE_LINE, 'mpc: scale_load is neither'],
  ])('%s', (code, line, reason) => expect(() => read(edited(code))).toThrow(`case.m:${line}: ${reason}`));

  test('a short row', () => {
    const reason = 'bus row 1 has 12 entries where the others have 13';
    expect(() => read(valley7.replace('\t1.06', ''))).toThrow(`case.m:${lineOf('bus', 1)}: ${reason}`);
  });

  test('a file cut short', () => {
    expect(() => read(valley7.slice(0, valley7.indexOf('0.078')))).toThrow(/the file ends inside the branch table/);
  });

  test('an empty file', () => expect(() => read('')).toThrow('case.m:1: not a MATPOWER case'));

  test('a wrong option', () => {
    expect(() => problemOf(valley7, { flowLimit: 'amps' })).toThrow(/flowLimit must be power or current or none/);
    expect(() => problemOf(valley7, { dcLines: true })).toThrow(/no option dcLines/);
  });
});

describe('fuzzing gives a problem or a typed error', () => {
  const pieces = [
    '[',
    ']',
    ';',
    '\n',
    '-',
    '0',
    '1e308',
    '1e-200',
    'Inf',
    'NaN',
    '%{\n',
    '...',
    "'",
    '(',
    ':',
    'end',
    '__proto__',
  ];

  test('a case', () => {
    const text = edited(
      "mpc.gencost(2, 1:10) = [1 0 0 3 0 0 50 900 120 3000]; mpc.bus(mpc.bus(:, PD) > 50, QD) = 1; n = {'a'};",
    );
    const accepted = fc
      .sample(mutationsOf(text, pieces), 1200)
      .filter((one) => isAccepted(() => compile(problemOf(one))));
    expect(accepted.length).toBeGreaterThan(100);
  });

  test('a list of outages', () => {
    const list = `${readText(examplePath('valley7-outages.txt'))}participation 1 2\n`;
    const texts = fc.sample(mutationsOf(list, [...pieces, 'gen ', 'branch ']), 300);
    const accepted = texts.filter((text) =>
      isAccepted(() => problemOf(valley7, { contingencies: { text, file: 'list' } })),
    );
    expect(accepted.length).toBeGreaterThan(10);
  });
});
