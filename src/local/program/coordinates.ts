import {
  conjugateMonomial,
  conjugateSymbolOf,
  isConjugated,
  monomialKey,
  symbolOf,
  variableOf,
  type Kinds,
  type Monomial,
  type MonomialKey,
  type VariableKind,
} from '../../algebra/monomial.js';
import { TermSum, type Point, type Term, type Terms } from '../../algebra/terms.js';
import { rectangularTerms, type RealParts } from '../../problem/real-form.js';

export type Form = 'polar' | 'rectangular';

/**
 * The real numbers that the local solver moves. A complex variable has two: x and y of x + iy, or r and t of r e^(it).
 *
 * Functions of the coordinates are `Terms` too. There an angle t stands as the complex variable e^(it), and a real
 * function is the real part of its terms.
 */
export class Coordinates {
  /** `complex` for an angle and `real` for all else, since the solver relaxes binaries and integers. */
  readonly kinds: VariableKind[] = [];
  /** The coordinates of each of the model's variables. */
  readonly parts: readonly RealParts[];
  /** The model's variable of each coordinate. */
  readonly owners: number[] = [];
  private readonly polarMonomials = new Map<MonomialKey, Monomial>();

  constructor(
    private readonly variableKinds: Kinds,
    readonly form: Form,
  ) {
    this.parts = variableKinds.map((kind, variable) => {
      const first = this.add(variable, 'real');
      return kind === 'complex' ? [first, this.add(variable, form === 'polar' ? 'complex' : 'real')] : [first];
    });
  }

  get count(): number {
    return this.kinds.length;
  }

  isAngle(coordinate: number): boolean {
    return this.kinds[coordinate] === 'complex';
  }

  isRadius(coordinate: number): boolean {
    return this.isAngle(coordinate + 1);
  }

  /** A polynomial of the model, in these coordinates. */
  convert(terms: Terms): Terms {
    if (this.form === 'rectangular') return rectangularTerms(terms, this.parts, this.kinds);
    return terms.map(({ monomial, re, im }) => ({ monomial: this.polarMonomial(monomial), re, im }));
  }

  /** The same real part, written in one way only: no monomial has its first angle conjugated. */
  realPart(terms: Terms): Terms {
    const sum = new TermSum();
    for (const term of terms) sum.add(this.canonicalTerm(term));
    return sum.result();
  }

  toPoint(values: Float64Array): Point {
    const point = new Float64Array(2 * this.parts.length);
    this.parts.forEach(([first, second], variable) => {
      const [a, b] = [values[first], second === undefined ? 0 : values[second]];
      const isPolar = this.isRadius(first);
      point[symbolOf(variable)] = isPolar ? a * Math.cos(b) : a;
      point[symbolOf(variable) + 1] = isPolar ? a * Math.sin(b) : b;
    });
    return point;
  }

  fromPoint(point: Point): Float64Array {
    const values = new Float64Array(this.count);
    this.parts.forEach(([first, second], variable) => {
      const [re, im] = [point[symbolOf(variable)], point[symbolOf(variable) + 1]];
      const isPolar = this.isRadius(first);
      values[first] = isPolar ? Math.hypot(re, im) : re;
      if (second !== undefined) values[second] = isPolar ? Math.atan2(im, re) : im;
    });
    return values;
  }

  /** How the real and the imaginary part of its variable move with a coordinate. */
  tangent(coordinate: number, values: Float64Array): [number, number] {
    if (this.isRadius(coordinate)) return [Math.cos(values[coordinate + 1]), Math.sin(values[coordinate + 1])];
    if (this.parts[this.owners[coordinate]][0] === coordinate) return [1, 0];
    if (!this.isAngle(coordinate)) return [0, 1];
    const [radius, angle] = [values[coordinate - 1], values[coordinate]];
    return [-radius * Math.sin(angle), radius * Math.cos(angle)];
  }

  private add(variable: number, kind: VariableKind): number {
    this.owners.push(variable);
    return this.kinds.push(kind) - 1;
  }

  private canonicalTerm(term: Term): Term {
    const { monomial, re, im } = term;
    let first = 0;
    while (first < monomial.length && !this.isAngle(variableOf(monomial[first]))) first++;
    if (first === monomial.length) return im === 0 ? term : { monomial, re, im: 0 };
    return isConjugated(monomial[first]) ? { monomial: conjugateMonomial(monomial, this.kinds), re, im: -im } : term;
  }

  /** z^a conj(z)^b = r^(a + b) e^(i (a - b) t). */
  private polarMonomial(monomial: Monomial): Monomial {
    const key = monomialKey(monomial);
    const known = this.polarMonomials.get(key);
    if (known !== undefined) return known;
    const symbols: number[] = [];
    for (let i = 0; i < monomial.length;) {
      const variable = variableOf(monomial[i]);
      const { 0: radius, 1: angle } = this.parts[variable];
      let turns = 0;
      for (; i < monomial.length && variableOf(monomial[i]) === variable; i++) {
        symbols.push(symbolOf(radius));
        turns += isConjugated(monomial[i]) ? -1 : 1;
      }
      if (this.variableKinds[variable] !== 'complex') continue;
      for (let k = 0; k < Math.abs(turns); k++) symbols.push(turns > 0 ? symbolOf(angle) : conjugateSymbolOf(angle));
    }
    this.polarMonomials.set(key, symbols);
    return symbols;
  }
}
