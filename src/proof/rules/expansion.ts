import {
  citedMatrix,
  partsOfBasis,
  type Combination,
  type FactId,
  type Multiple,
  type Square,
} from '../../problem/fact.js';
import { mapEntries } from '../../problem/matrix.js';
import { LIMITS } from '../../runtime/limits.js';
import type { Centring, Sum } from '../arithmetic/centring.js';
import { times } from '../arithmetic/coefficient.js';
import { exact, wholeNumbers, type Dyadic } from '../arithmetic/dyadic.js';
import { ExactPolynomial, MINUS_ONE, RealPolynomial } from '../arithmetic/exact-polynomial.js';
import type { Interned } from '../arithmetic/monomial-table.js';
import type { ExactMatrix } from '../premises.js';
import { demand } from '../rejection.js';
import type { Knowledge } from './rule.js';
import { LIMB_BYTES, limbsOf } from '../arithmetic/length.js';
import { occupy, spend } from '../budget.js';

const MOST_FACTS_IN_A_PRODUCT = 16;

/**
 * The combination less the target, in the centred variables. Wherever the facts hold, target >= -shortfall. `begun`
 * holds a further part of the combination, and is used up.
 */
export function expandShortfall(
  combination: Combination,
  target: RealPolynomial,
  centring: Centring,
  knowledge: Knowledge,
  begun = new RealPolynomial(),
): RealPolynomial {
  const linear = addWeighted(begun, combination.weights, knowledge).addAll(target, MINUS_ONE);
  const sum = centring.rewrite(linear, RealPolynomial);
  const expander = new Expander(centring, knowledge);
  for (const square of combination.squares) expander.addSquare(sum, square);
  for (const multiple of combination.multiples) expander.addMultiple(sum, multiple);
  return sum;
}

/** Some of a combination's squares alone, in the centred variables. */
export function expandSquares(squares: readonly Square[], centring: Centring, knowledge: Knowledge): RealPolynomial {
  const [sum, expander] = [new RealPolynomial(), new Expander(centring, knowledge)];
  for (const square of squares) expander.addSquare(sum, square);
  return sum;
}

function addWeighted(
  sum: RealPolynomial,
  { facts, values }: Combination['weights'],
  knowledge: Knowledge,
): RealPolynomial {
  demand(facts.length === values.length, 'the weights and their facts differ in number');
  facts.forEach((id, k) => {
    const fact = knowledge.fact(id);
    const weight = exact(values[k]);
    demand(fact.kind === 'equality' || weight.re >= 0n, 'an inequality has a negative weight');
    sum.addAll(fact.polynomial, weight);
  });
  return sum;
}

/**
 * With G the sum of c c^H over the columns, the sum of squares is that of Re(w G_ij b_i conj(b_j)) over j <= i, where
 * w is 1 on the diagonal and 2 below it. Visits each b_i conj(b_j) with its w G_ij, unless that is 0.
 */
function visitGram(
  factor: ArrayLike<number>,
  basis: readonly Interned[],
  visit: (monomial: Interned, coefficient: Dyadic, i: number, j: number) => void,
): void {
  const size = basis.length;
  const { numbers, exponent } = wholeNumbers(factor);
  const limbs = numbers.reduce((most, whole) => Math.max(most, limbsOf(whole)), 1);
  if (limbs > 1) occupy(numbers.length * limbs * LIMB_BYTES);
  for (let i = 0; i < size; i++) {
    const columnStarts: number[] = [];
    for (let start = 0; start < factor.length; start += 2 * size) {
      if (factor[start + 2 * i] !== 0 || factor[start + 2 * i + 1] !== 0) columnStarts.push(start);
    }
    spend((i + 1) * (1 + 2 * columnStarts.length * limbs ** 2));
    for (let j = 0; j <= i; j++) {
      let re = 0n;
      let im = 0n;
      for (const start of columnStarts) {
        const p = start + 2 * i;
        const q = start + 2 * j;
        if (factor[q] !== 0) {
          re += numbers[p] * numbers[q];
          if (factor[p + 1] !== 0) im += numbers[p + 1] * numbers[q];
        }
        if (factor[q + 1] !== 0) {
          re += numbers[p + 1] * numbers[q + 1];
          im -= numbers[p] * numbers[q + 1];
        }
      }
      if (re === 0n && im === 0n) continue;
      visit(basis[i].times(basis[j].conjugate.symbols), { re, im, exponent: 2 * exponent + (i === j ? 0 : 1) }, i, j);
    }
  }
}

/** Multiplies out squares and multiples. For a real g, Re(p) g = Re(p g), so p need not be made real first. */
class Expander {
  private readonly centredFacts = new Map<FactId, ExactPolynomial>();

  constructor(
    private readonly centring: Centring,
    private readonly knowledge: Knowledge,
  ) {}

  addMultiple(sum: RealPolynomial, { fact, multiplier }: Multiple): void {
    demand(this.knowledge.fact(fact).kind === 'equality', 'a polynomial of any sign multiplies an inequality');
    const polynomial = new ExactPolynomial();
    for (const { monomial, re, im } of multiplier) polynomial.add(this.centring.read(monomial), exact(re, im));
    sum.addAll(polynomial.times(this.centredFact(fact)));
  }

  addSquare(sum: RealPolynomial, square: Square): void {
    const { facts, basis, factor } = square;
    demand(basis.length <= LIMITS.blockSize && facts.length <= MOST_FACTS_IN_A_PRODUCT, 'a square is too large');
    demand(factor.length === 0 || factor.length % (2 * basis.length) === 0, 'a factor does not fit its basis');
    if (facts.length === 0) return this.addForm(sum, square);
    const form = new ExactPolynomial();
    this.addForm(form, square);
    sum.addAll(facts.reduce((product, id) => product.times(this.centredFact(id)), form));
  }

  /** Adds a polynomial whose real part is the square without its facts. */
  private addForm(sum: Sum, square: Square): void {
    const basis = square.basis.map((monomial) => this.centring.read(monomial));
    const cited = citedMatrix(square);
    if (cited === undefined) return visitGram(square.factor, basis, (monomial, c) => sum.add(monomial, c));

    // a' G a
    const { sizes } = cited;
    demand(square.disc === undefined || square.matrix === undefined, 'a square has both a disc and a matrix');
    const matrix = this.centredMatrix(cited.fact);
    demand(
      sizes.every((size) => Number.isInteger(size) && size >= 0),
      'a basis is cut outside its ends',
    );
    const fits = sizes.length === matrix.length && sizes.reduce((a, b) => a + b) === basis.length;
    demand(fits, 'the parts of a basis do not fit its matrix');
    let pairs = 0;
    matrix.forEach((row, i) =>
      row.forEach(({ terms }, offset) => (pairs += offset && sizes[i] * sizes[i + offset] * terms.size)),
    );
    spend(sizes.length ** 2 / 4);
    demand(pairs <= LIMITS.productPairs, 'a product is too large to expand');
    const parts = partsOfBasis(sizes);
    visitGram(square.factor, basis, (monomial, c, i, j) => {
      const { terms } = matrix[parts[j]][parts[i] - parts[j]];
      terms.forEach((g, part) =>
        sum.add(part.symbols.length === 0 ? monomial : part.times(monomial.symbols), times(c, g)),
      );
    });
  }

  private centredMatrix(id: FactId): ExactMatrix {
    const matrix = this.knowledge.premises.matrix(id);
    return mapEntries(matrix, (entry) => this.centring.rewrite(entry, ExactPolynomial));
  }

  private centredFact(id: FactId): ExactPolynomial {
    let centred = this.centredFacts.get(id);
    if (centred === undefined) {
      centred = this.centring.rewrite(this.knowledge.fact(id).polynomial, RealPolynomial).writtenOut();
      this.centredFacts.set(id, centred);
    }
    return centred;
  }
}
