import type { Entries, Form, Lifting } from './lifting.js';

/**
 * Two or three sides. Side 2 k is the lower limit of the problem's k-th variable and 2 k + 1 its upper one; the linear
 * inequalities follow. Two stand for their product (McCormick; Sherali and Adams). Three limits stand for the mean of
 * their product and that of the opposite limits, in which the cubic term cancels: a triangle inequality (Padberg).
 */
export type Product = readonly number[];

/** The linear functions of one case that are not negative, and their products. */
export class Sides {
  /** Undefined for a side that is constant. */
  private readonly forms: readonly (Form | undefined)[];

  constructor(private readonly lifting: Lifting) {
    const { variables, linearInequalities } = lifting.problem;
    const limits = variables.flatMap((variable) => {
      const place = lifting.placeOf(variable);
      return [1, -1].map((sign) => (place === undefined ? undefined : lifting.limit(variable, sign)));
    });
    const rows = linearInequalities.map(({ body }) => lifting.form(body));
    this.forms = [...limits, ...rows.map((form) => (form.places.length > 1 ? form : undefined))];
  }

  /** What is left of a product of the wider case, in which one of its variables may have been fixed. */
  carry(product: Product, wider: Lifting): Product | undefined {
    const left = product.filter((side) => this.forms[side] !== undefined);
    if (left.length === product.length) return product;
    if (left.length < 2) return undefined;
    const fixed = product.find((side) => !left.includes(side))!;
    const variable = wider.problem.variables[fixed >> 1];
    const isSlack = this.lifting.middle(variable) > wider.middle(variable) === (fixed % 2 === 0);
    return isSlack ? left : left.map((side) => side ^ 1);
  }

  entries(product: Product): Entries {
    const forms = product.map((side) => this.forms[side]!);
    if (forms.length === 2) return this.lifting.product(forms[0], forms[1]);
    const entries: Entries = new Map([[0, 1]]);
    const signed = forms.map(({ places, values }) => ({ places, values: [values[0] - 1, values[1]] }));
    signed.forEach((form, k) => this.lifting.product(form, signed[(k + 1) % 3], entries));
    return entries;
  }

  /** The products that the moments violate by more than `least`, relative to their norm, the worst first. */
  violated(moments: Float64Array, least: number): Product[] {
    const found = [...this.violatedPairs(moments, least), ...this.violatedTriangles(moments, least)];
    return found.sort((a, b) => b.violation - a.violation).map(({ product }) => product);
  }

  private violatedPairs(moments: Float64Array, least: number): Violated[] {
    const { size } = this.lifting;
    const sides = this.forms.flatMap((form, side) => (form ? [{ ...form, side, norm: normOf(form) }] : []));
    const found: Violated[] = [];
    const image = new Float64Array(size);
    sides.forEach((a, index) => {
      image.fill(0);
      a.places.forEach((place, k) => {
        for (let i = 0; i < size; i++) image[i] += a.values[k] * moments[place * size + i];
      });
      for (let other = 0; other < index; other++) {
        const { places, values, norm, side } = sides[other];
        let value = 0;
        for (let k = 0; k < places.length; k++) value += values[k] * image[places[k]];
        const violation = -value / (a.norm * norm);
        if (violation > least) found.push({ product: [side, a.side], violation });
      }
    });
    return found;
  }

  private violatedTriangles(given: Float64Array, least: number): Violated[] {
    const { size, problem, free } = this.lifting;
    const offsets = [0, ...free.map((variable) => this.lifting.offset(variable))];
    const moments = given.map((moment, at) => {
      const [i, j] = [Math.floor(at / size), at % size];
      return moment - offsets[i] * given[j] - offsets[j] * given[i] + offsets[i] * offsets[j];
    });
    const lowerSide = [0, ...problem.variables.flatMap((_, k) => (this.forms[2 * k] ? [2 * k] : []))];
    const found: Violated[] = [];
    for (let i = 1; i < size; i++) {
      for (let j = i + 1; j < size; j++) {
        const ij = moments[i * size + j];
        for (let k = j + 1; k < size; k++) {
          const ik = moments[i * size + k];
          const jk = moments[j * size + k];
          const alike = 1 + ij - Math.abs(ik + jk);
          const opposed = 1 - ij - Math.abs(ik - jk);
          const violation = -Math.min(alike, opposed) / 2;
          if (!(violation > least)) continue;
          const [flipsJ, flipsK] = alike < opposed ? [0, Number(ik + jk > 0)] : [1, Number(ik - jk > 0)];
          found.push({ product: [lowerSide[i], lowerSide[j] + flipsJ, lowerSide[k] + flipsK], violation });
        }
      }
    }
    return found;
  }
}

interface Violated {
  readonly product: Product;
  readonly violation: number;
}

const normOf = ({ values }: Form): number => Math.hypot(...values);
