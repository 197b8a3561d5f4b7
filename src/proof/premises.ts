import { scaleTerms } from '../algebra/terms.js';
import { premiseOf, type FactId } from '../problem/fact.js';
import type { Model, Row } from '../problem/model.js';
import { exact, times, type Dyadic } from './arithmetic/dyadic.js';
import { ExactPolynomial, RealPolynomial } from './arithmetic/exact-polynomial.js';
import { MonomialTable } from './arithmetic/monomial-table.js';
import { demand } from './rejection.js';

/** What a `FactId` stands for, in exact form. */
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

/** |body| <= radius. */
interface Disc {
  readonly body: ExactPolynomial;
  readonly radius: Dyadic;
}

/** What the model itself says, in exact form. Each side of a row is expanded when it is first cited. */
export class Premises {
  private readonly facts = new Map<FactId, ExactFact>();
  private readonly discs = new Map<FactId, Disc>();
  readonly table: MonomialTable;
  readonly objective: RealPolynomial;

  constructor(readonly model: Model) {
    this.table = new MonomialTable(model.kinds);
    this.objective = RealPolynomial.from(model.objective, this.table);
  }

  fact(id: FactId): ExactFact {
    let fact = this.facts.get(id);
    if (fact === undefined) this.facts.set(id, (fact = this.expand(id)));
    return fact;
  }

  disc(id: FactId): Disc {
    let disc = this.discs.get(id);
    if (disc === undefined) this.discs.set(id, (disc = this.expandDisc(id)));
    return disc;
  }

  private expandDisc(id: FactId): Disc {
    const row = this.rowOf(id);
    const isDisc = premiseOf(id).side === 'disc' && row.part === 'abs' && row.upper < Infinity;
    demand(isDisc, `constraint ${row.name} is not cited as an upper bound on a modulus`);
    return { body: ExactPolynomial.from(row.body, this.table), radius: exact(row.upper) };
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

    const polynomial = this.excessOf(row, limit, side === 'upper' ? -1 : 1);
    return { kind: side === 'equal' ? 'equality' : 'inequality', polynomial };
  }

  /** sign * (value - limit), with both squared for a modulus row. */
  private excessOf({ part, body }: Row, limit: number, sign: 1 | -1): RealPolynomial {
    const { table } = this;
    if (part === 'abs') {
      const p = ExactPolynomial.from(body, table);
      const radius = Math.max(0, limit);
      const square = new RealPolynomial().addAll(p.times(p.conjugate()), exact(sign));
      return square.add(table.one, times(exact(radius), exact(-sign * radius)));
    }
    // Im(p) = Re(-i p), and multiplying doubles by 1, -1, i or -i rounds nothing.
    const value = part === 're' ? scaleTerms(body, sign) : scaleTerms(body, 0, -sign);
    return RealPolynomial.from(value, table).add(table.one, exact(-sign * limit));
  }
}
