/** A sparse vector of whole numbers: coordinate to value, without zeros. */
export type IntegerVector = Map<number, number>;

export function addMultiple(target: IntegerVector, factor: number, vector: Iterable<[number, number]>): void {
  for (const [coordinate, value] of vector) {
    const sum = (target.get(coordinate) ?? 0) + factor * value;
    if (sum === 0) target.delete(coordinate);
    else target.set(coordinate, sum);
  }
}

/** The whole-number combinations of some vectors, kept in echelon form with positive pivots (Hermite). */
export class Lattice {
  private readonly rowByPivot = new Map<number, IntegerVector>();

  /** Takes over the vector. */
  insert(vector: IntegerVector): void {
    for (this.reduce(vector); vector.size > 0; this.reduce(vector)) {
      const pivot = nextCoordinate(vector, -1);
      const displaced = this.rowByPivot.get(pivot);
      const row: IntegerVector = new Map();
      addMultiple(row, Math.sign(vector.get(pivot)!), vector);
      this.rowByPivot.set(pivot, row);
      // The new pivot is a remainder of the old one, so this is Euclid's algorithm on the two rows.
      if (displaced === undefined) return;
      vector = displaced;
    }
  }

  /** Turns the vector into the one representative of its class modulo the lattice. */
  reduce(vector: IntegerVector): void {
    for (let at = nextCoordinate(vector, -1); at < Infinity; at = nextCoordinate(vector, at)) {
      const row = this.rowByPivot.get(at);
      if (row !== undefined) addMultiple(vector, -Math.floor(vector.get(at)! / row.get(at)!), row);
    }
  }

  /** The coordinates that some vector of the lattice uses. */
  support(): Set<number> {
    return new Set([...this.rowByPivot.values()].flatMap((row) => [...row.keys()]));
  }
}

function nextCoordinate(vector: IntegerVector, after: number): number {
  let next = Infinity;
  for (const coordinate of vector.keys()) if (coordinate > after && coordinate < next) next = coordinate;
  return next;
}
