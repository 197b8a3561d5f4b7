// Short certificates that would cost a checker without limits minutes or gigabytes.
export const PROBLEM = 'real x, y, z\nminimize x\nsubject to\n a: 0 <= x <= 1\n b: 0 <= y <= 1\n c: z^2 <= 1e300\n';

const times = (count, make) => Array.from({ length: count }, (_, k) => (typeof make === 'function' ? make(k) : make));
const power = (i, j, k = 0) => [...times(i, 0), ...times(j, 2), ...times(k, 4)];
const grid = (side) => times(side ** 3, (k) => power(k % side, Math.floor(k / side) % side, Math.floor(k / side ** 2)));
const termsOf = (monomials, value = 1) => monomials.map((monomial) => [monomial, value, 0]);
const farApart = (monomials) => [...termsOf(monomials, 1e300), ...termsOf(monomials, 5e-324)];

const EMPTY = { centres: [], within: [], weights: { facts: [], values: [] }, squares: [], multiples: [] };
const identity = (id, more) => ({ rule: 'identity', id, target: 'objective', bound: -1e300, ...EMPTY, ...more });
const square = (basis, factor, facts = []) => ({ facts, basis, factor });
const fact = (id, terms) => identity(id, { target: terms, bound: -1.7e308 });
const plane = (side) => times(side ** 2, (k) => power(k % side, Math.floor(k / side)));

function nest(depth, innermost) {
  let steps = innermost;
  for (let level = 0; level < depth; level++) {
    const id = 1e6 + 3 * level;
    const cases = [
      { id: id + 1, steps },
      { id: id + 2, steps: [] },
    ];
    steps = [{ rule: 'branch', id, split: [], below: 0, above: 0, bound: -1e300, cases }];
  }
  return steps;
}

export const textOf = (steps, more = {}) =>
  JSON.stringify({
    format: 'polycert-certificate',
    version: 2,
    variables: ['x', 'y', 'z'],
    premises: [],
    point: null,
    steps,
    ...more,
  });

const withSquares = (squares, more) => textOf([identity(0, { squares, ...more })]);

/** Each with what its refusal says. */
export const COSTLY = {
  'a long monomial': ['too high a degree', () => textOf([fact(0, termsOf([times(4e5, (k) => (k < 2e5 ? 2 : 0))]))])],
  'a wide factor': ['more work', () => withSquares([square(times(2000, []), times(2e5, 1))])],
  'a wide factor of one long fraction': [
    'more work',
    () => withSquares([square(times(2000, []), times(3.2e4, 1 / 3))]),
  ],
  'exponents far apart in a factor': [
    'more work',
    () =>
      withSquares([
        square(
          times(400, []),
          times(8e4, (k) => (k % 3 ? 1e300 : 5e-324)),
        ),
      ]),
  ],
  'a product of many facts': [
    'more work',
    () => textOf([fact(0, farApart(plane(6))), identity(1, { squares: [square([[]], [1, 0], times(16, 0))] })]),
  ],
  'powers about a tiny centre': [
    'more (work|memory)',
    () =>
      textOf([
        identity(0, {
          target: termsOf([power(200, 20)]),
          centres: [
            [0, 3e-300],
            [1, 3e300],
          ],
        }),
      ]),
  ],
  'many monomials': [
    'more (work|memory)',
    () =>
      withSquares([
        square(grid(2).concat(times(3000, (k) => power(k % 61, (k * k) % 59, (k * k * k) % 53))), times(6016, 1)),
      ]),
  ],
  'bases with no factor': ['more work', () => withSquares(times(20, square(times(5000, [4]), [])))],
  'a long list within': [
    'more work',
    () => textOf([fact(0, termsOf(plane(30))), identity(1, { within: times(2e5, 0) })]),
  ],
  'a long list of weights': [
    'more work',
    () =>
      textOf([fact(0, termsOf(plane(30))), identity(1, { weights: { facts: times(1e4, 0), values: times(1e4, 1) } })]),
  ],
  'many steps on one long fact': [
    'more work',
    () => textOf([fact(0, termsOf(plane(40))), ...times(4000, (k) => identity(k + 1, { within: [0] }))]),
  ],
  'citations from deep inside': [
    'more work',
    () => textOf([identity(0), ...nest(199, [identity(1, { within: times(3e5, 0) })])]),
  ],
  'branches too deep': ['nested more than 200', () => textOf(nest(300, []))],
  'lists too deep': ['nested more than 200', () => textOf([]).replace('[]', '['.repeat(1e5) + ']'.repeat(1e5))],
  'empty lists': ['too many lists', () => withSquares([square(times(1e6, []), [])])],
  'a fault in every item': ['damaged at steps.0', () => textOf(times(3e5, 0))],
  'a huge name': ['a name is longer', () => textOf([identity(0)], { point: { ['x'.repeat(5e5)]: 0 } })],
  'a key over and over': ['is repeated', () => textOf([]).replace('{', `{${'"point":null,'.repeat(5e4)}`)],
};
