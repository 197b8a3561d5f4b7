import { symbolOf } from '../../algebra/monomial.js';
import { variablesOf, type Point } from '../../algebra/terms.js';
import { premiseOf, type FactId } from '../../problem/fact.js';
import { FEASIBILITY_TOLERANCE, objectiveAt, rowsByVariable, rowViolation, type Model } from '../../problem/model.js';

/**
 * At a kink, such as that of PV/PQ switching, a point fits both values of a binary to the tolerance, and may fit only
 * one of them exactly. This tries the other, once for each binary.
 */
export class Flips {
  private readonly flipped = new Set<number>();
  private rowsOfVariable: number[][] | undefined;

  constructor(private readonly model: Model) {}

  /** The point with such binaries flipped, of those that switch a row in the same other variables as one of these sides. */
  near(sides: readonly FactId[], point: Point): Point | undefined {
    const { model, flipped } = this;
    if (!model.kinds.includes('binary')) return undefined;
    const neighbours = new Set(sides.flatMap((side) => this.switchesOf(premiseOf(side).row)));
    const [changed, cost, before] = [point.slice(), objectiveAt(model, point), flipped.size];
    for (const variable of neighbours) {
      if (flipped.has(variable)) continue;
      const at = symbolOf(variable);
      changed[at] = 1 - Math.round(point[at]);
      if (this.holdsAround(variable, changed) && objectiveAt(model, changed) <= cost) flipped.add(variable);
      else changed[at] = point[at];
    }
    return flipped.size > before ? changed : undefined;
  }

  private switchesOf(row: number): number[] {
    const { rows, kinds } = this.model;
    const variablesIn = (index: number, areBinary: boolean): number[] =>
      variablesOf(rows[index].body).filter((variable) => (kinds[variable] === 'binary') === areBinary);
    const others = variablesIn(row, false);
    const twins = others.length === 0 ? [] : this.rowsOf(others[0]);
    return twins.flatMap((twin) => (variablesIn(twin, false).join() === others.join() ? variablesIn(twin, true) : []));
  }

  private holdsAround(variable: number, point: Point): boolean {
    return this.rowsOf(variable).every((row) => rowViolation(this.model.rows[row], point) <= FEASIBILITY_TOLERANCE);
  }

  private rowsOf(variable: number): number[] {
    this.rowsOfVariable ??= rowsByVariable(this.model);
    return this.rowsOfVariable[variable];
  }
}
