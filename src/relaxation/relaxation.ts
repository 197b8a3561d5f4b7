import { conjugateMonomial, compareMonomials, ONE, type Monomial } from '../algebra/monomial.js';
import type { Terms } from '../algebra/terms.js';
import { rowCount, type AffineRows, type Cone, type ConicProgram } from '../conic/program.js';
import { BlockMatrix } from './blocks/block-matrix.js';
import { isMomentBlock, weightOf, type Block, type ZeroBlock } from './blocks/blocks.js';
import type { Fact } from './facts.js';
import { MomentRows, MomentTable } from './moments.js';
import type { Plan } from './plan.js';

/** An inequality of more terms gets a slack variable: as a cone row it would join all its moments in the solver. */
const LONGEST_CONE_ROW = 16;

/** Where the multiplier of something lies in the dual solution. */
export interface Layout {
  readonly matrices: { readonly matrix: BlockMatrix; readonly offset: number }[];
  /** Inequalities at their lowest order, by their row among the cones. */
  readonly inequalities: { readonly fact: Fact; readonly row: number }[];
  /** Long inequalities, by their row among the equalities. */
  readonly slacked: { readonly fact: Fact; readonly row: number }[];
  /** Each multiplier has a row for its real part and, if it is not real, one for its imaginary part. */
  readonly zeros: { readonly zero: ZeroBlock; readonly offset: number }[];
}

/** A plan written out as a conic program in the moments. */
export class Relaxation {
  readonly table: MomentTable;
  readonly layout: Layout = { matrices: [], inequalities: [], slacked: [], zeros: [] };
  readonly program: ConicProgram;
  private readonly rows: MomentRows;
  private readonly equalities: MomentRows;
  private readonly cones: Cone[] = [];
  private readonly constraints: { readonly rows: AffineRows; readonly equalities: AffineRows };
  private box: ConicProgram['box'];

  constructor(readonly plan: Plan) {
    this.table = new MomentTable(plan.frame);
    this.rows = new MomentRows(this.table);
    this.equalities = new MomentRows(this.table);
    const { blocks, zeros } = plan.blocks();
    // The order keeps the columns of the moments the same when inequalities come and go.
    const isScalar = (block: Block): boolean =>
      block.facts.length === 1 && !block.matrix && block.basis.length === 1 && block.basis[0].length === 0;
    for (const block of blocks.filter(isMomentBlock)) this.writeMatrix(block);
    for (const zero of zeros) this.writeZero(zero);
    for (const block of blocks) if (!isMomentBlock(block) && !isScalar(block)) this.writeMatrix(block);
    for (const block of blocks.filter(isScalar)) this.writeInequality(block.facts[0]);
    this.constraints = { rows: this.rows.build(), equalities: withoutLeftOvers(this.equalities.build()) };
    this.program = this.programFor(plan.request.objective);
  }

  /** The same constraints under another objective. */
  programFor(objective: Terms): ConicProgram {
    const { table } = this;
    const costs = new MomentRows(table);
    const squares = new Map<number, number>();
    for (const { monomial, re, im } of this.plan.frame.shift(objective)) {
      if (!this.isSquareOfLinear(monomial, re)) costs.add(monomial, re, im);
      else {
        const { column, scale } = table.slotOf([monomial[0]]);
        squares.set(column, 2 * re * scale ** 2);
      }
    }
    costs.endRow();

    const { column, value, constant } = costs.build();
    const [linear, quadratic] = [new Float64Array(table.columnCount), new Float64Array(table.columnCount)];
    column.forEach((at, entry) => (linear[at] = value[entry]));
    for (const [at, curvature] of squares) quadratic[at] = curvature;
    // The solver knows that two programs share their constraints by the identity of these arrays.
    if (this.box?.lower.length !== table.columnCount) {
      this.box = { lower: Float64Array.from(table.lower), upper: Float64Array.from(table.upper) };
    }
    return { ...this.constraints, cones: this.cones, linear, quadratic, constant: constant[0], box: this.box };
  }

  /** A convex square of a variable outside the cliques goes to the solver as a quadratic cost. */
  isSquareOfLinear(monomial: Monomial, coefficient: number): boolean {
    if (monomial.length !== 2 || monomial[0] !== monomial[1] || coefficient <= 0) return false;
    return this.isReal(monomial) && this.table.find(monomial) === undefined;
  }

  isReal(monomial: Monomial): boolean {
    return compareMonomials(monomial, conjugateMonomial(monomial, this.plan.frame.kinds)) === 0;
  }

  private writeMatrix(block: Block): void {
    const matrix = new BlockMatrix(block, this.plan.frame);
    this.layout.matrices.push({ matrix, offset: this.rows.length });
    matrix.write(this.rows);
    this.addCone(matrix.cone);
  }

  private writeInequality(fact: Fact): void {
    if (fact.body.length <= LONGEST_CONE_ROW) {
      this.layout.inequalities.push({ fact, row: this.rows.length });
      this.rows.addTerms(fact.body);
    } else {
      this.layout.slacked.push({ fact, row: this.equalities.length });
      this.equalities.addTerms(fact.body);
      const slack = this.table.addColumn(0, Math.max(0, this.plan.frame.largestValue(fact.body)));
      this.equalities.builder.add(slack, -1);
      this.equalities.endRow();
      this.rows.builder.add(slack, 1);
    }
    this.rows.endRow();
    this.addCone({ kind: 'nonnegative', size: 1 });
  }

  private writeZero(zero: ZeroBlock): void {
    const { frame } = this.plan;
    const { equalities } = this;
    this.layout.zeros.push({ zero, offset: equalities.length });
    for (const multiplier of zero.multipliers) {
      const weight = multiplier === ONE ? zero.fact.body : weightOf([zero.fact], frame.kinds);
      equalities.addTerms(weight, 1 / frame.scaleOf(multiplier), 0, multiplier);
      equalities.endRow();
      if (this.isReal(multiplier)) continue;
      equalities.addTerms(weight, 0, -1 / frame.scaleOf(multiplier), multiplier);
      equalities.endRow();
    }
  }

  private addCone(cone: Cone): void {
    const last = this.cones.at(-1);
    if (cone.kind !== 'nonnegative' || last?.kind !== 'nonnegative') this.cones.push(cone);
    else this.cones[this.cones.length - 1] = { kind: 'nonnegative', size: last.size + rowCount(cone) };
  }
}

const LEFT_OVER = 1e-12;

/** Where an equation fixes its own variables, rounding may leave 0 = 1e-16, which a solver calls a contradiction. */
function withoutLeftOvers(equations: ConicProgram['equalities']): ConicProgram['equalities'] {
  const { start, constant } = equations;
  for (let row = 0; row < constant.length; row++) {
    if (start[row] === start[row + 1] && Math.abs(constant[row]) < LEFT_OVER) constant[row] = 0;
  }
  return equations;
}
