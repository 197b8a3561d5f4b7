import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { SparseLdl } from '../../src/linalg/ldl.js';
import { seededRandom } from '../../src/runtime/random.js';

type Entry = [row: number, column: number, value: number];

function factored(signs: number[], entries: Entry[], mode: 'count' | 'force' = 'count') {
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(entries, (entry) => entry[k]));
  const ldl = new SparseLdl(signs.length, rows, columns, Int8Array.from(signs));
  const values = Float64Array.from(entries, (entry) => entry[2]);
  return { ldl, values, ...ldl.factor(values, mode) };
}

function dense(size: number, entries: Entry[]) {
  const matrix = Matrix.zeros(size, size);
  for (const [i, j, value] of entries) {
    matrix.set(i, j, matrix.get(i, j) + value);
    if (i !== j) matrix.set(j, i, matrix.get(i, j));
  }
  return matrix;
}

/** Diagonally dominant, with repeated entries in both triangles. */
function randomMatrix(size: number, perRow: number, seed: number) {
  const random = seededRandom(seed);
  const uniform = () => 2 * random() - 1;
  const index = () => Math.floor(random() * size);
  const signs = Array.from({ length: size }, () => (uniform() < 0.3 ? 1 : -1));
  const entries = Array.from({ length: size * perRow }, (): Entry => [index(), index(), uniform()]);
  const diagonal = signs.map(() => 1);
  for (const [i, j] of entries) for (const k of [i, j]) diagonal[k]++;
  signs.forEach((sign, i) => entries.push([i, i, sign * diagonal[i]]));
  return { signs, entries, rhs: signs.map(uniform) };
}

function expectSolves(ldl: SparseLdl, matrix: Matrix, rhs: number[]) {
  const x = Float64Array.from(rhs);
  ldl.solve(x);
  const expected = solve(matrix, Matrix.columnVector(rhs));
  expect(
    Matrix.columnVector([...x])
      .sub(expected)
      .norm(),
  ).toBeLessThan(1e-11);
}

test('solves as ml-matrix does, and finds the inertia', () => {
  const shapes = [fc.integer({ min: 1, max: 90 }), fc.integer({ min: 0, max: 8 }), fc.nat()] as const;
  fc.assert(
    fc.property(...shapes, (size, perRow, seed) => {
      const { signs, entries, rhs } = randomMatrix(size, perRow, seed);
      const { ldl, negative, replaced } = factored(signs, entries);
      expect({ negative, replaced }).toEqual({ negative: signs.filter((sign) => sign < 0).length, replaced: 0 });
      expectSolves(ldl, dense(size, entries), rhs);
    }),
  );
});

test('a front of many blocks, factored twice', () => {
  const { signs, entries, rhs } = randomMatrix(701, 60, 1);
  const { ldl, values } = factored(signs, entries);
  ldl.factor(
    values.map((value) => 2 * value),
    'force',
  );
  expectSolves(ldl, dense(701, entries).mul(2), rhs);
});

test('a saddle-point matrix with a zero block and a dense row needs no replacement', () => {
  const n = 200;
  const entries: Entry[] = [];
  for (let i = 0; i < n; i++) entries.push([i, i, 4], [i, (i + 1) % n, 1], [n + n / 2, i, (1 + (i % 7)) / 20]);
  for (let i = 0; i < n / 2; i++) entries.push([n + i, 2 * i, 1]);
  const signs = Array.from({ length: n + n / 2 + 1 }, (_, i) => (i < n ? 1 : -1));
  const { ldl, negative, replaced } = factored(signs, entries);
  expect({ negative, replaced }).toEqual({ negative: n / 2 + 1, replaced: 0 });
  expectSolves(ldl, dense(signs.length, entries), signs);
});

test('count reports unexpected signs, and force turns them', () => {
  const entries: Entry[] = [[0, 0, 1], [1, 0, 3], [1, 1, 1], [2, 2, 5]]; // prettier-ignore
  const { realEigenvalues } = new EigenvalueDecomposition(dense(3, entries));
  expect(factored([1, 1, 1], entries).negative).toBe(realEigenvalues.filter((value) => value < 0).length);
  expect(factored([1, 1, 1], entries, 'force')).toMatchObject({ negative: 0, replaced: 1 });
});

test('a singular matrix has a pivot replaced, and an empty one has none', () => {
  expect(factored([1, 1], [[0, 0, 1], [1, 0, 1], [1, 1, 1]]).replaced).toBe(1); // prettier-ignore
  expect(factored([], [])).toMatchObject({ negative: 0, replaced: 0 });
});

test('the order of a grid costs far less than its band', () => {
  const side = 100;
  const nodes = Array.from({ length: side * side }, (_, i) => i);
  const edges = nodes.flatMap((i) => [i % side > 0 ? [i, i - 1] : [i, i], i >= side ? [i, i - side] : [i, i]]);
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(edges, (edge) => edge[k]));
  const { flops } = new SparseLdl(nodes.length, rows, columns, new Int8Array(nodes.length).fill(1));
  expect(flops).toBeLessThan(side ** 4 / 5);
});

test('equalities that wait for a variable add little arithmetic on a meshed network', () => {
  const side = 50;
  const entries: Entry[] = [];
  // Each node has two variables and two equalities, all of which meet the variables of its neighbours.
  const join = (a: number, b: number) => {
    for (let i = 0; i < 4; i++) for (let j = 0; j < 2; j++) entries.push([4 * a + i, 4 * b + j, 1]);
  };
  for (let node = 0; node < side * side; node++) {
    const later = [node, ...(node % side < side - 1 ? [node + 1] : []), ...(node % 2 === 0 ? [node + side] : [])];
    for (const other of later.filter((own) => own < side * side)) {
      join(node, other);
      join(other, node);
    }
  }
  const flopsWith = (sign: number) =>
    factored(
      Array.from({ length: 4 * side * side }, (_, index) => (index % 4 < 2 ? 1 : sign)),
      entries,
    ).ldl.flops;
  expect(flopsWith(-1)).toBeLessThan(3 * flopsWith(1));
});
