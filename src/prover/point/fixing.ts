import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { someSymbol, type Point } from '../../algebra/terms.js';
import { fromDouble, isExact, negative, quotient, type Written } from '../../algebra/written.js';
import { premiseId, type FactId } from '../../problem/fact.js';
import { isContinuous, rowsByVariable, type Model, type Row } from '../../problem/model.js';
import { sideOf, sidesOf } from '../../proof/point/sides.js';
import { excessOf } from '../../proof/point/substitution.js';

/** Bounds this close, as a share of the variable's scale, leave no room between them. */
const NO_ROOM = 1e-12;

interface Bound {
  readonly value: number;
  readonly side: FactId;
}

/** The variables that are held at exact values: the whole ones, and those that the rows then leave one value. */
export class Fixing {
  readonly values: (Written | undefined)[];
  private readonly bounds = new Map<number, { lower?: Bound; upper?: Bound }>();
  /** No other row can fix a variable. */
  private readonly realRows: number[];
  private readonly waiting: Set<number>;
  private rowsOfVariable: number[][] | undefined;

  /** A variable within `snap` times its scale of a bound is fixed there. */
  constructor(
    private readonly model: Model,
    private readonly point: Point,
    private readonly scales: Float64Array,
    private readonly snap: number,
  ) {
    this.values = model.kinds.map((kind, variable) =>
      isContinuous(kind) ? undefined : fromDouble(Math.round(point[symbolOf(variable)]) + 0),
    );
    const isComplex = (symbol: number): boolean => model.kinds[variableOf(symbol)] === 'complex';
    this.realRows = [...model.rows.keys()].filter((row) => !someSymbol(model.rows[row].body, isComplex));
    this.waiting = new Set(this.realRows);
    this.propagate();
  }

  /** Fixes one more variable, and what follows from that. */
  fix(variable: number, value: Written): void {
    this.assign(variable, value);
    this.propagate();
  }

  private assign(variable: number, value: Written): void {
    this.values[variable] = value;
    this.rowsOfVariable ??= rowsByVariable(this.model, this.realRows);
    for (const row of this.rowsOfVariable[variable]) this.waiting.add(row);
  }

  private propagate(): void {
    while (this.waiting.size > 0) {
      const touched = new Set<number>();
      for (const row of this.waiting) {
        const variable = this.consult(row);
        if (variable !== undefined) touched.add(variable);
      }
      this.waiting.clear();
      for (const variable of touched) this.settle(variable);
    }
  }

  /** Notes the bounds that a row puts on the one real variable that is left in it, and names that variable. */
  private consult(index: number): number | undefined {
    const row = this.model.rows[index];
    const line = this.lineOf(row);
    if (line === undefined) return undefined;
    const bounds = this.bounds.get(line.variable) ?? {};
    this.bounds.set(line.variable, bounds);
    for (const side of sidesOf(row)) {
      const bound = { value: (row[side] - line.constant) / line.slope, side: premiseId(index, side) };
      const isLower = (side === 'lower') === line.slope > 0;
      if (isLower && bound.value > (bounds.lower?.value ?? -Infinity)) bounds.lower = bound;
      if (!isLower && bound.value < (bounds.upper?.value ?? Infinity)) bounds.upper = bound;
    }
    return line.variable;
  }

  private lineOf({ body, part }: Row): { variable: number; slope: number; constant: number } | undefined {
    if (part === 'abs') return undefined;
    let [variable, slope, constant] = [-1, 0, 0];
    for (const term of body) {
      let [coefficient, degree, last] = [term[part], 0, -1];
      for (const symbol of term.monomial) {
        const value = this.values[variableOf(symbol)];
        if (value === undefined) [degree, last] = [degree + 1, variableOf(symbol)];
        else coefficient *= value.re;
      }
      if (degree === 0 || coefficient === 0) constant += coefficient;
      else if (degree > 1 || (variable >= 0 && last !== variable)) return undefined;
      else [variable, slope] = [last, slope + coefficient];
    }
    return slope === 0 ? undefined : { variable, slope, constant };
  }

  private settle(variable: number): void {
    const { lower, upper } = this.bounds.get(variable)!;
    const [x, scale] = [this.point[symbolOf(variable)], this.scales[variable]];
    const isPinned = lower && upper && upper.value - lower.value <= NO_ROOM * scale;
    for (const bound of [lower, upper]) {
      if (bound === undefined || !(isPinned || Math.abs(bound.value - x) < this.snap * scale)) continue;
      const root = this.rootOf(bound.side);
      if (root !== undefined) return this.assign(variable, root);
    }
  }

  private rootOf(side: FactId): Written | undefined {
    const { terms } = excessOf(sideOf(this.model, side), (variable) => this.values[variable], this.model.kinds);
    const [constant, slope] = [0, 1].map((degree) => terms.find(({ monomial }) => monomial.length === degree));
    if (slope === undefined) return undefined;
    const root = constant === undefined ? fromDouble(0) : negative(quotient(constant, slope));
    return isExact(root) ? root : undefined;
  }
}
