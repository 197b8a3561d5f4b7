import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { complex, real } from '../../src/algebra/polynomial.js';
import { poly } from '../../src/algebra/template.js';
import { withRadius } from '../../src/algebra/written.js';
import { writeAmpl } from '../../src/formats/ampl.js';
import { readDat } from '../../src/formats/dat/read.js';
import { writeDat } from '../../src/formats/dat/write.js';
import { readPoema } from '../../src/formats/poema.js';
import { readPop } from '../../src/formats/pop/read.js';
import { writePop } from '../../src/formats/pop/write.js';
import { compile } from '../../src/problem/compile.js';
import { Problem } from '../../src/problem/problem.js';
import { toRealProblem } from '../../src/problem/real-form.js';

const [x, y, z, w] = [real('x'), real('y'), complex('z'), complex('w')];
const pop = (text) => readPop(`real x, y\ncomplex z\n${text}`, 'test.pop');
const rows = (text) => compile(pop(text)).rows;
const parts = (problem) => compile(problem).rows.map(({ name, part }) => `${name}.${part}`);
const ratio = (re, denominator) => ({ re, im: 0n, denominator });

describe('expansion', () => {
  test('decimals cancel exactly, and JavaScript numbers are their doubles', () => {
    expect(`${poly`0.1*${x} + 0.2*${x} - 0.3*${x} + ${y}/3*3`}`).toBe('y');
    expect(x.mul(0.1).add(x.mul(0.2)).sub(x.mul(0.3)).terms).toMatchObject([{ re: 2 ** -55 }]);
  });

  test('a power has the binomial coefficients', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 999n), fc.bigInt(1n, 99n), fc.integer({ min: 1, max: 12 }), (a, b, n) => {
        const { terms } = pop(`minimize (${a}e-2*x + 1/${b})^${n}`).objective;
        for (let k = 0n, choices = 1n; k <= n; choices = (choices * (BigInt(n) - k)) / ++k) {
          const term = terms.find(({ monomial }) => monomial.length === Number(k));
          const { re, denominator } = term.exact ?? ratio(BigInt(term.re * 2 ** 200), 2n ** 200n);
          expect(re * 100n ** k * b ** (BigInt(n) - k)).toBe(choices * a ** k * denominator);
        }
      }),
    );
  });

  test('underflow loses no term, bound or row', () => {
    const [first, second] = rows('1e-400*x <= 0\nx >= 1e-400');
    expect(first.body[0].exact).toEqual(ratio(1n, 10n ** 400n));
    expect(second.writtenLower.exact).toEqual(ratio(1n, 10n ** 400n));
    expect(rows('abs(z) >= 1e-400')).toHaveLength(1);
    expect(rows('1e-999999999*x <= 0')).toHaveLength(1);
  });

  test('a divisor is no constant because its variable has a tiny coefficient', () => {
    expect(rows('minimize x/(1 + 1e-400*y)').map(({ name }) => name)).toContain('(x/(1e-400*y + 1))');
    expect(rows('minimize x/(1 + 0*y)')).toEqual([]);
  });

  test.each([
    ['minimize x^1.00000000000000000001', /whole number/],
    ['minimize x/(0.1 + 0.2 - 0.3)', /division by zero/],
    ['minimize x/1e-999999999', /cannot be told from zero/],
    ['minimize 1e999999999*x', /too large/],
    ['c.im: re(z) <= 1', /compares im/],
    ['c.im: im(z) + 1 <= 1', /whole side/],
    ['c.re: re(z) <= 1\nc.im: im(2*z) <= 1', /same polynomial/],
  ])('%s is refused', (text, reason) => expect(() => pop(text)).toThrow(reason));

  test('a high power of a long decimal is enclosed', () => {
    const [term] = pop(`minimize (1.${'0123456789'.repeat(30)}*x)^200`).objective.terms;
    expect(term.radius.re / term.re).toBeLessThan(1e-12);
    expect(term.re).toBeCloseTo(1.01234567890123 ** 200, 10);
  });
});

describe('a tiny imaginary part', () => {
  const hermitian = z
    .mul(w.conj())
    .mul(0.1 + 0.2)
    .add(w.mul(z.conj()).mul(0.3));

  test('is an equation where the numbers are exact, or where it is all that a variable has', () => {
    expect(parts(pop('c: 1e14*x + 1i*y == 0'))).toEqual(['c.re', 'c.im']);
    expect(parts(pop('c: z + 1.000000000000001*conj(z) == 0'))).toEqual(['c.re', 'c.im']);
    expect(parts(new Problem().subjectTo('c', x.add(y.mul({ re: 0, im: 1e-15 })).eq(0)))).toEqual(['c.re', 'c.im']);
  });

  test('of a rounded Hermitian form is left out, and the problem says so', () => {
    const problem = new Problem().minimize(hermitian).subjectTo('a', hermitian.le(1)).subjectTo('b', hermitian.eq(1));
    expect(parts(problem)).toEqual(['a.re', 'b.re']);
    expect(problem.notes).toEqual([expect.stringContaining('means its real part')]);
    expect(problem.warnings).toEqual([expect.stringContaining('constraint b')]);
  });

  test('does not arise from the radii of a real part', () => {
    const problem = new Problem().subjectTo(
      'c',
      z
        .mul(withRadius(0.1, 0.2, 1e-17, 1e-17))
        .re()
        .add(x)
        .eq(1),
    );
    expect([parts(problem), problem.warnings]).toEqual([['c.re'], []]);
  });
});

describe('files', () => {
  test('.dat and POEMA files give their own digits', () => {
    const digits = '0.10000000000000000001';
    const dat = `VAR_TYPE REAL x NONE 0 0\nLIN c NONE x ${digits} 0\nUB c NONE NONE 0.3 0`;
    const constraints = `[{"set": [0, 0.3], "polynomial": {"terms": [[${digits}, [1]]]}}]`;
    const json = `{"type": "polynomial", "nvar": 1, "constraints": ${constraints}}`;
    for (const problem of [readDat(dat, 'a.dat'), readPoema(json, 'a.json')]) {
      const [row] = compile(problem).rows;
      expect([row.body[0].exact, row.writtenUpper.exact]).toEqual([ratio(10n ** 19n + 1n, 10n ** 20n), ratio(3n, 10n)]);
    }
  });

  test('.pop is written as it was read', () => {
    const text = [
      'real x, y',
      'complex z',
      'maximize 1/3*x + 0.1*y',
      'subject to',
      '  a: 1e-400 <= x <= 2/7',
      '  b.im: im((1/3 - 2i/3)*z) >= 0.1',
      '  c.re: re(z) <= 0.7',
      '  c.im: im(z) == 0',
      '  d: 0.9 <= abs(z) <= 1.1',
      '',
    ].join('\n');
    const problem = readPop(text, 'a.pop');
    expect(parts(problem)).toEqual(['a.re', 'b.im', 'c.re', 'c.im', 'd.abs']);
    expect(writePop(problem)).toBe(text);
  });

  test('im(...) without a label stays a real row, as stored certificates name it', () => {
    expect(parts(pop('c: im(z) >= 0'))).toEqual(['c.re']);
  });

  test('a double is written with all its digits, and a rounded number with a comment', () => {
    expect(writePop(new Problem().minimize(x.mul(0.1)))).toContain(
      '0.1000000000000000055511151231257827021181583404541015625*x',
    );
    expect(writePop(new Problem().minimize(x.mul(withRadius(0.1, 0, 1e-16, 0))))).toMatch(/^# .*rounded[^]* 0\.1\*x/);
    expect(writeDat(pop('minimize x/3'))).toMatch(/^# .*rounded/);
    expect(writeDat(pop('minimize 0.1*x'))).not.toContain('#');
    expect(writeAmpl(pop('minimize x/3 + 0.1*y'))).toContain('1/3*x + 0.1*y');
  });

  test('the real form squares a bound exactly', () => {
    const [row] = compile(toRealProblem(pop('abs(0.1*z) <= 1.1'))).rows;
    expect([row.body[0].exact, row.writtenUpper.exact]).toEqual([ratio(1n, 100n), ratio(121n, 100n)]);
  });
});
