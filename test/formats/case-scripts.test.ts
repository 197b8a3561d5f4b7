import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { filesOf } from '../../src/bench/cases.js';
import { acopf, InputError, instantiate, matpowerNetwork, Problem, readMatpower, solve } from '../../src/index.js';
import { load } from '../../src/node/load.js';
import {
  branch,
  bus,
  caseText,
  expectNear,
  gen,
  isAccepted,
  mutationsOf,
  piecewise,
  price,
  problemOf,
} from '../power/support.js';
import { loadFrom } from './in-memory.js';

/** 40 MW at $10 over a lossless line. */
const TABLES = { bus: [bus(1), bus(2, { pd: 40, vMin: 0.9 })], gen: [gen(1)], branch: [branch(1, 2)] };
const withCode = (code = '') => caseText({ ...TABLES, gencost: [price(10)] }, code);
const read = (code) => readMatpower(withCode(code), 'case.m');
const costOf = async (files, options?) => (await solve((await loadFrom(files, options)).problem as Problem)).upperBound;

describe('statements', () => {
  test.each([
    ['for k = 1:size(mpc.bus, 1), mpc.bus(k, 3) = mpc.bus(k, 3) / 2; end', 20],
    ['x = 0; for (c = [1 2; 3 4]) x = 10 * x + c(2); endfor; mpc.bus(2, 3) = x;', 34],
    ['x = 0; for k = 1:9, if k == 2, continue, elseif k > 4, break, end, x = x + k; end; mpc.bus(2, 3) = x;', 8],
    ['x = 1; while x < 20, x = 3 * x; end; mpc.bus(2, 3) = x;', 27],
    ['for k = 1:2, mpc.bus(2, 3) = k; return; end', 1],
    ['[rows, columns] = size(mpc.bus); mpc.bus(rows, 3) = columns;', 13],
    ['for k = [], mpc.bus(2, 3) = 0; end', 40],
    ["'end of data'; disp('done'), fprintf('%d buses\\n', size(mpc.bus, 1)); mpc.bus", 40],
    ["if isfield(mpc, 'bus') && ~isfield(mpc, 'x'), s = struct('a', 7); mpc.bus(2, 3) = s.a; end", 7],
    ["mpc.A = [1 2]; mpc = rmfield(mpc, 'A');", 40],
  ])('%s', (code, load) => expect(read(code).buses[1].pd).toBe(load));

  // The entries are listed by columns.
  test.each([
    ['repmat([1 2], 2, 2)', [1, 1, 2, 2, 1, 1, 2, 2]],
    ['repelem([1 2], 2)', [1, 1, 2, 2]],
    ["reshape(1:6, [], 2)'", [1, 4, 2, 5, 3, 6]],
    ['kron([1; 2], [3 4])', [3, 6, 4, 8]],
    ['linspace(1, 2, 3)', [1, 1.5, 2]],
    ['diag([1 2]) + eye(2)', [2, 0, 0, 3]],
    ['vertcat([1 2], horzcat(3, 4), cat(2, 5, 6))', [1, 3, 5, 2, 4, 6]],
    ['fliplr(flipud([1 2; 3 4]))', [4, 2, 3, 1]],
    ['[sum([1 2; 3 4], 2); prod([2 3]); mean([1 2])]', [3, 7, 6, 1.5]],
    ['cumsum([1 2; 3 4])', [1, 4, 2, 6]],
    ['[mod(-7, 3) rem(-7, 3) fix(-1.5) sign(-2) any([0 2]) all([0 2])]', [2, -1, -1, -1, 1, 0]],
    ['[sort([3 1 3]) unique([3 1 3]) setdiff([3 1 2], 2) ismember([1 4], [4 5])]', [1, 3, 3, 1, 3, 1, 3, 0, 1]],
  ])('%s', (code, entries) => {
    expect([...(read(`mpc.x = ${code};`).source.struct.fields.get('x') as { data }).data]).toEqual(entries);
  });

  test.each([
    ['while 1, end', /turns, the limit/],
    ['for a = 1:1e4, for b = 1:1e4, x = a + b; end, end', /the limit/],
    ['edit_loads', /cannot run a script/],
    ["x = evalc('mpc.bus(2, 3) = 0');", /evalc is not supported/],
    ["mpc.('bus')(2, 3) = 0;", /expected a name/],
    ['x = unknown(3);\nmpc.bus(2, 3) = x;', /case.m:17: x: unknown is neither/],
    ['mpc.tags = [1 2;\nmpc.bus(2, 3) = 0;', /never closed/],
    ["mpc = loadcase('other');", /needs the files beside/],
  ])('%s is refused', (code, reason) => expect(() => read(code)).toThrow(reason));

  test('mutations of a script give a case or a typed error', () => {
    const code = "for k = 1:2\n x = repmat(k, 2, 1); mpc.tag{k} = 'a';\n if k > 1, break; end\nend\nmpc.n = [1 'a'];";
    const pieces = ['for', 'while 0', 'end', '{', '}', '(', ')', '[', "'", '=', '.', '\n', 'mpc', 'reshape(', ','];
    fc.assert(
      fc.property(mutationsOf(code, pieces), (text) => void isAccepted(() => read(text))),
      { numRuns: 500 },
    );
  });
});

describe('what the model does not read', () => {
  test.each([
    "mpc.tags = [1 'A '];",
    'mpc.tags = [1 2; 3];',
    "mpc.tags{2} = 'b';",
    'mpc.tags(2).z = 1 + 2i;',
    "mpc.tags = sprintf('%d', 3);",
    "mpc.tags = {1, 'x'; 2, 'y'};",
    'mpc.tags.a = [1 2];',
  ])('%s is named, and fails nothing', (code) => {
    expect(read(code).warnings).toEqual([expect.stringContaining('tags')]);
  });

  test('a network repeats the warnings in every problem that is built from it', () => {
    const network = matpowerNetwork(read('mpc.convdc = [1 2 3]; mpc.dcline = ones(1, 17);'));
    const own = new Problem();
    for (const label of ['a', 'b']) instantiate(network, own, { label });
    const expected = [expect.stringContaining('convdc'), expect.stringContaining('DC lines')];
    expect([acopf(network).warnings, own.warnings]).toEqual([expected, expected]);
  });

  test.each(['', 'mpc.gencost = [9 9 9 9; 1 1 1 1; 0 0 0 0];', 'mpc.gencost = costs(1);'])(
    'losses need no costs: %s',
    async (code) => {
      const files = { 'a.m': caseText(TABLES, code) };
      expectNear(await costOf(files, { objective: 'losses' }), 0);
      await expect(costOf(files)).rejects.toThrow(/gencost/);
    },
  );

  test('a curve that is one point is a constant', async () => {
    const tables = { ...TABLES, gen: [gen(1), gen(2, { pMax: 0 })], gencost: [price(10), piecewise([0, 3], [0, 3])] };
    expectNear((await solve(problemOf(caseText(tables)))).upperBound, 403);
  });
});

describe('loadcase', () => {
  const halving = (source) => `function mpc = half\nmpc = ${source};\nmpc.bus(:, 3) = mpc.bus(:, 3) / 2;`;

  test.each(["loadcase('base')", "loadcase('./base.m')", 'base', 'loadcase(base())'])('%s', async (source) => {
    expectNear(await costOf({ 'half.m': halving(source), 'base.m': withCode() }), 200);
  });

  test.each([
    [{ 'a.m': halving("loadcase('a')") }, /a.m loads itself/],
    [{ 'a.m': halving('b'), 'b.m': halving('a') }, /loads itself/],
    [{ 'a.m': halving("loadcase('../base')") }, /own folder/],
    [{ 'a.m': halving("loadcase('/base.m')") }, /own folder/],
    [{ 'a.m': halving("loadcase('case9')") }, /finds no 'case9.mat' or 'case9.m'/],
    [{ 'a.m': halving('b'), 'b.m': withCode('mpc.gen(1) = 5;') }, /^a.m:2: gen row 1 names bus 5/],
    [Object.fromEntries(Array.from({ length: 20 }, (_, k) => [`c${k}.m`, halving(`c${k + 1}`)])), /more than 16 files/],
  ])('refusal %#', (files, reason) => expect(loadFrom(files)).rejects.toThrow(reason));

  describe('on disk', () => {
    const root = mkdtempSync(join(tmpdir(), 'polycert-'));
    afterAll(() => rmSync(root, { recursive: true }));
    mkdirSync(join(root, 'in'));
    const put = (name, text) => (writeFileSync(join(root, name), text), join(root, name));

    test('a link may not lead out of the folder', async () => {
      symlinkSync(put('outside.m', withCode()), join(root, 'in/link.m'));
      await expect(load(put('in/linked.m', halving("loadcase('link')")))).rejects.toThrow(/leads out/);
    });

    test('a sweep sees the files that a run reads', async () => {
      const chain = [
        put('in/top.m', halving("loadcase('2nd')")),
        put('in/2nd.m', halving('last')),
        put('in/last.m', withCode()),
      ];
      expect([(await load(chain[0])).files, filesOf(chain[0])]).toEqual([chain, chain]);
    });
  });
});

describe('change tables', () => {
  /** Two lines of 30 MVA and a dear unit at the load: after the loss of one, at most 30 MW come cheap. */
  const line = branch(1, 2, { x: 1e-3, rating: 30 });
  const grid = caseText({
    ...TABLES,
    gen: [gen(1), gen(2)],
    branch: [line, line, branch(1, 2, { status: 0 })],
    gencost: [price(10), price(20)],
  });
  const table = (rows) => `function chgtab = contab\ndefine_constants;\nchgtab = [\n${rows}\n];`;
  const loadWith = (rows) => loadFrom({ 'a.m': grid, 'c.m': table(rows) }, { contingencies: 'c.m' });

  test('an outage binds as it does in a list, under its label', async () => {
    const problem = (await loadWith('7 0 CT_TBRCH 2 BR_STATUS CT_REP 0\n8 0 CT_TBRCH 3 BR_STATUS CT_REP 0'))
      .problem as Problem;
    const { upperBound, point, notes } = await solve(problem);
    expectNear(upperBound, 30 * 10 + 10 * 20, 1e-5);
    expect(point).toHaveProperty('V_2_c7');
    expect(notes).toContainEqual(expect.stringMatching(/contingency 8: nothing/));
  });

  test.each([
    ['1 0 CT_TLOAD 2 CT_LOAD_ALL_PQ CT_REL 1.1', /c.m:4: .*no outage/],
    ['1 0 CT_TGEN 1 GEN_STATUS CT_REP 1', /no outage/],
    ['1 0 CT_TGEN 9 GEN_STATUS CT_REP 0', /gen row 9/],
    ['1 0 CT_TGEN', /7 columns/],
  ])('%s is refused', (rows, reason) => expect(loadWith(rows)).rejects.toThrow(reason));

  test('a damaged table gives a problem or a typed error', async () => {
    const rows = '7 0 CT_TBRCH 2 BR_STATUS CT_REP 0;\n8 0.1 CT_TGEN 1 GEN_STATUS CT_REL 0;';
    const pieces = ['-1', '1.5', 'NaN', 'Inf', '1e300', ';', '\n', '[', ']', "'a'", '{}', ':', ' 0 '];
    const isHandled = (text) =>
      loadWith(text).then(
        () => true,
        (error) => error instanceof InputError,
      );
    await fc.assert(fc.asyncProperty(mutationsOf(rows, pieces), isHandled), { numRuns: 300 });
  });
});
