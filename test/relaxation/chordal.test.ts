import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chordalCliques, sparsityGraph } from '../../src/relaxation/sparsity/chordal.js';
import { coverLargeCliques } from '../../src/relaxation/sparsity/cover.js';

const node = fc.integer({ min: 0, max: 13 });
const edgeLists = fc.array(fc.uniqueArray(node, { minLength: 2, maxLength: 2 }), { maxLength: 45 });
const holds = (clique, set) => set.every((member) => clique.includes(member));
const cycle = (length) => Array.from({ length }, (_, i) => [i, (i + 1) % length]);

/** A graph is chordal exactly if it can be emptied by removing nodes whose neighbours are all joined. */
function isChordal(graph) {
  const isSimplicial = (key) =>
    graph.neighbors(key).every((a, _, all) => all.every((b) => a === b || graph.hasEdge(a, b)));
  for (let key = graph.findNode(isSimplicial); key !== undefined; key = graph.findNode(isSimplicial))
    graph.dropNode(key);
  return graph.order === 0;
}

describe('the chordal extension', () => {
  test('cuts a cycle of n nodes into n - 2 triangles', () => {
    expect(chordalCliques(sparsityGraph(cycle(9))).map(({ length }) => length)).toEqual(Array(7).fill(3));
  });

  test('adds nothing to a tree, and keeps a lone node', () => {
    const cliques = chordalCliques(sparsityGraph([[0, 1], [1, 2], [1, 3], [7]]));
    expect(cliques.sort()).toEqual([[0, 1], [1, 2], [1, 3], [7]]);
  });

  test('is chordal, holds every edge, and lists maximal cliques alone', () => {
    fc.assert(
      fc.property(edgeLists, (edges) => {
        const cliques = chordalCliques(sparsityGraph(edges));
        expect(isChordal(sparsityGraph(cliques))).toBe(true);
        for (const edge of edges) expect(cliques.some((clique) => holds(clique, edge))).toBe(true);
        for (const clique of cliques) expect(cliques.filter((other) => holds(other, clique))).toHaveLength(1);
      }),
    );
  });
});

test('a cover of large cliques keeps to its size and still holds every edge', () => {
  fc.assert(
    fc.property(edgeLists, fc.integer({ min: 2, max: 4 }), (edges, largest) => {
      const graph = sparsityGraph(edges);
      const cover = coverLargeCliques(chordalCliques(graph), graph, largest);
      for (const clique of cover) expect(new Set(clique).size).toBeLessThanOrEqual(largest);
      for (const edge of edges) expect(cover.some((clique) => holds(clique, edge))).toBe(true);
    }),
  );
});
