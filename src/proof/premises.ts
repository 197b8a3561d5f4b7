import { degreeOf } from '../algebra/terms.js';
import { premiseId, premiseOf, type FactId, type Side } from '../problem/fact.js';
import { mapEntries } from '../problem/matrix.js';
import type { Model, Row } from '../problem/model.js';
import {
  between,
  encloseRealPart,
  negative,
  partOfWritten,
  plus,
  times,
  type Coefficient,
} from './arithmetic/coefficient.js';
import { exact, ZERO } from './arithmetic/dyadic.js';
import { ExactPolynomial, MINUS_ONE, RealPolynomial } from './arithmetic/exact-polynomial.js';
import { MonomialTable } from './arithmetic/monomial-table.js';
import { demand } from './rejection.js';

/** What a `FactId` stands for. At each point in question it holds for some coefficients within their radii. */
export type ExactFact = Inequality | Equality;

/** polynomial >= 0 at the points in question. */
export interface Inequality {
  readonly kind: 'inequality';
  readonly polynomial: RealPolynomial;
}

/** polynomial = 0 at the points in question. */
interface Equality {
  readonly kind: 'equality';
  readonly polynomial: RealPolynomial;
}

/** A Hermitian matrix that is PSD at the points in question. Each row is given from its diagonal entry on. */
export type ExactMatrix = readonly (readonly ExactPolynomial[])[];

function limitOf(row: Row, side: 'lower' | 'upper'): Coefficient {
  const written = side === 'lower' ? row.writtenLower : row.writtenUpper;
  return written === undefined ? exact(row[side]) : partOfWritten(written, 're');
}

/** Whether the limits of a row, as written, leave no value between them. */
export function hasCrossedLimits(row: Row): boolean {
  const { lower, upper, writtenLower, writtenUpper } = row;
  if ((writtenLower ?? writtenUpper) === undefined || !Number.isFinite(upper - lower)) return lower > upper;
  return lower >= upper && encloseRealPart(plus(limitOf(row, 'upper'), negative(limitOf(row, 'lower')))).upper < 0;
}

/** What the model itself says, with its numbers as written. Each side of a row is expanded when it is first cited. */
export class Premises {
  private readonly facts = new Map<FactId, ExactFact>();
  private readonly matrices = new Map<FactId, ExactMatrix>();
  readonly table: MonomialTable;
  readonly objective: RealPolynomial;

  constructor(readonly model: Model) {
    this.table = new MonomialTable(model.kinds);
    this.objective = RealPolynomial.written(model.objective, 're', this.table);
  }

  fact(id: FactId): ExactFact {
    let fact = this.facts.get(id);
    if (fact === undefined) this.facts.set(id, (fact = this.expand(id)));
    return fact;
  }

  matrix(id: FactId): ExactMatrix {
    let matrix = this.matrices.get(id);
    if (matrix === undefined) this.matrices.set(id, (matrix = this.expandMatrix(id)));
    return matrix;
  }

  private expandMatrix(id: FactId): ExactMatrix {
    const [row, { side }, { table }] = [this.rowOf(id), premiseOf(id), this];
    if (row.matrix !== undefined && side === 'lower') {
      return row.matrix.map((entries, i) => [
        RealPolynomial.written(entries[i], 're', table).writtenOut(),
        ...entries.slice(i + 1).map((entry) => ExactPolynomial.written(entry, table)),
      ]);
    }
    const isDisc = side === 'disc' && row.part === 'abs' && row.upper < Infinity;
    demand(isDisc, `constraint ${row.name} is not cited as an upper bound on a modulus, or as a matrix inequality`);
    const radius = new ExactPolynomial().add(table.one, limitOf(row, 'upper'));
    return [[radius, ExactPolynomial.written(row.body, table)], [radius]];
  }

  /** The diagonal entries of a row's matrix, and its principal 2 by 2 minors of degree 2 or less. None is negative. */
  minors(row: number): RealPolynomial[] {
    const matrix = this.matrix(premiseId(row, 'lower'));
    const degrees = mapEntries(this.model.rows[row].matrix!, degreeOf);
    const minors = matrix.map(([diagonal]) => new RealPolynomial().addAll(diagonal));
    matrix.forEach(([diagonal, ...rest], i) =>
      rest.forEach((entry, offset) => {
        const j = i + 1 + offset;
        if (degrees[i][j] !== 1 || degrees[i][i] + degrees[j][j] > 2) return;
        const product = new RealPolynomial().addAll(diagonal.times(matrix[j][0]));
        minors.push(product.addAll(entry.times(entry.conjugate()), MINUS_ONE));
      }),
    );
    return minors;
  }

  private rowOf(id: FactId): Row {
    const row = Number.isInteger(id) && id < 0 ? this.model.rows[premiseOf(id).row] : undefined;
    demand(row !== undefined, 'a constraint does not exist');
    demand(!row.localOnly, `constraint ${row.name} is for points alone, and no bound may assume it`);
    return row;
  }

  private expand(id: FactId): ExactFact {
    const row = this.rowOf(id);
    const { side } = premiseOf(id);
    const limit = side === 'upper' ? row.upper : row.lower;
    demand(side !== 'disc', `the disc of constraint ${row.name} is cited as a polynomial`);
    demand(side !== 'equal' || row.lower === row.upper, `constraint ${row.name} is not an equality`);
    demand(Number.isFinite(limit), `constraint ${row.name} has no ${side} bound`);

    if (side !== 'equal') return { kind: 'inequality', polynomial: this.excessOf(row, limitOf(row, side), side) };
    // Two limits that round to one double may differ. The row's value is then some number between them.
    const value = between(limitOf(row, 'lower'), limitOf(row, 'upper'));
    return { kind: 'equality', polynomial: this.excessOf(row, value, side) };
  }

  /** value - limit, negated for an upper side, with both squared for a modulus row. */
  private excessOf({ part, body }: Row, limit: Coefficient, side: Exclude<Side, 'disc'>): RealPolynomial {
    const { table } = this;
    let excess: RealPolynomial;
    if (part === 'abs') {
      // Squaring would turn a negative limit into a positive one.
      const { lower, upper } = encloseRealPart(limit);
      const radius = (side === 'lower' ? lower <= 0 : upper <= 0) ? ZERO : limit;
      const p = ExactPolynomial.written(body, table);
      excess = new RealPolynomial().addAll(p.times(p.conjugate())).add(table.one, negative(times(radius, radius)));
    } else {
      excess = RealPolynomial.written(body, part, table).add(table.one, negative(limit));
    }
    if (side === 'upper') excess.terms.forEach((c, monomial, terms) => terms.set(monomial, negative(c)));
    return excess;
  }
}
