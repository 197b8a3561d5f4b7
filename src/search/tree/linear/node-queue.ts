/** A binary heap of nodes, lowest bound first. Of equal bounds the shallowest comes first, so none is starved. */
export class NodeQueue<Node extends { readonly bound: number; readonly depth: number }> {
  private readonly heap: Node[] = [];

  get size(): number {
    return this.heap.length;
  }

  get lowest(): number {
    return this.heap[0]?.bound ?? Infinity;
  }

  push(node: Node): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && precedes(node, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = node;
  }

  pop(): Node {
    const { heap } = this;
    const [first, last] = [heap[0], heap.pop()!];
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    return first;
  }
}

const precedes = (a: { bound: number; depth: number }, b: { bound: number; depth: number }): boolean =>
  a.bound < b.bound || (a.bound === b.bound && a.depth < b.depth);
