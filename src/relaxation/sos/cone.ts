import { largestCoefficient } from '../../algebra/terms.js';
import type { AffineRows } from '../../conic/program.js';
import type { Box } from '../../problem/model.js';
import type { SosConstraint } from '../../problem/sos/constraint.js';
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import type { Block, BlockSet } from '../blocks/blocks.js';
import { estimateBytes } from '../cost.js';
import { MomentRows } from '../moments.js';
import { lowestCommonOrder } from '../orders.js';
import { Plan, type RelaxationRequest } from '../plan.js';
import { Relaxation } from '../relaxation.js';
import { requestFor } from '../request.js';
import { submatrix } from '../sparsity/sparsify.js';

/** A plan whose blocks are given. */
class FixedPlan extends Plan {
  constructor(
    { model }: SosConstraint,
    request: RelaxationRequest,
    private readonly set: BlockSet,
  ) {
    super(model, request);
  }

  override blocks(): BlockSet {
    return this.set;
  }
}

/**
 * The polynomials that a constraint's identity can give: the dual of its relaxation's cone of moments, and a constant
 * that is not negative. A face of it has some diagonal entries of the Gram matrices at 0, and perhaps the constant.
 */
export class SosCone {
  readonly relaxation: Relaxation;
  /** The unknowns, and as functions of the moments, what each multiplies. */
  readonly unknowns: readonly number[];
  readonly parts: AffineRows;
  /** The largest coefficient of those functions. */
  readonly size: number;

  private constructor(
    readonly constraint: SosConstraint,
    request: RelaxationRequest,
    private readonly set: BlockSet,
    readonly hasConstant: boolean,
  ) {
    this.relaxation = new Relaxation(new FixedPlan(constraint, request, set));
    const { table, plan } = this.relaxation;
    const rows = new MomentRows(table);
    let size = 0;
    for (const terms of constraint.polynomial.values()) {
      const shifted = plan.frame.shift(terms);
      size = Math.max(size, largestCoefficient(shifted));
      rows.addTerms(shifted);
      rows.endRow();
    }
    [this.unknowns, this.parts, this.size] = [[...constraint.polynomial.keys()], rows.build(), size || 1];
  }

  static of(constraint: SosConstraint, box: Box, options: { dense?: boolean }): SosCone {
    const { name, model } = constraint;
    const lowest = lowestCommonOrder(model, 'real');
    const order = constraint.order ?? lowest;
    if (order < lowest) throw new InputError(`order ${order} is too low for ${name}, which needs order ${lowest}`);
    const dense = options.dense && model.kinds.length > 0;
    const request = requestFor(model, aboutOrigin(box), { order, dense, hierarchy: 'real' });
    const plan = new Plan(model, request);
    if (estimateBytes(plan) > LIMITS.relaxationBytes) {
      throw new InputError(`${name} needs more memory at order ${order} than the limit of a relaxation`);
    }
    return new SosCone(constraint, request, plan.blocks(), true);
  }

  /** The columns that some square or multiple reaches. The coefficient of any other moment must vanish by itself. */
  get reached(): Set<number> {
    const { rows, equalities } = this.relaxation.program;
    return new Set([...rows.column, ...equalities.column]);
  }

  get reachesConstant(): boolean {
    const { rows, equalities } = this.relaxation.program;
    return this.hasConstant || [rows, equalities].some(({ constant }) => constant.some((value) => value !== 0));
  }

  /**
   * The face without the diagonal entries for which `vanishes` holds; undefined if there is none. `moments` has the values
   * of the cones' rows, and `gram` their multipliers. In both the constant's comes last.
   */
  face(
    moments: Float64Array,
    gram: Float64Array,
    vanishes: (gram: number, moment: number) => boolean,
  ): SosCone | undefined {
    const { layout, plan } = this.relaxation;
    const smaller = new Map<Block, Block | undefined>();
    for (const { matrix, offset } of layout.matrices) {
      const [z, s] = [gram, moments].map((values) => matrix.dualMatrix(values, offset));
      const { block } = matrix;
      const positions = [...block.basis.keys()].filter((position) => !block.omitted?.has(position));
      const kept = positions.filter((_, k) => !vanishes(z.re[k * (z.size + 1)], s.re[k * (s.size + 1)]));
      if (kept.length < positions.length) smaller.set(block, kept.length === 0 ? undefined : restricted(block, kept));
    }
    const idle = new Set(
      layout.inequalities.filter(({ row }) => vanishes(gram[row], moments[row])).map(({ fact }) => fact),
    );
    const hasConstant = this.hasConstant && !vanishes(gram.at(-1)!, moments.at(-1)!);
    if (smaller.size + idle.size === 0 && hasConstant === this.hasConstant) return undefined;
    const isIdle = ({ facts, basis }: Block): boolean =>
      idle.has(facts[0]) && basis.length === 1 && basis[0].length === 0;
    const blocks = this.set.blocks.flatMap((block) =>
      smaller.has(block) ? (smaller.get(block) ?? []) : isIdle(block) ? [] : block,
    );
    const set = Object.assign(Object.create(this.set) as BlockSet, { blocks });
    return new SosCone(this.constraint, plan.request, set, hasConstant);
  }
}

function restricted(block: Block, kept: readonly number[]): Block {
  if (block.omitted === undefined) return submatrix(block, kept);
  return { ...block, omitted: new Set([...block.basis.keys()].filter((position) => !kept.includes(position))) };
}

/** A range that holds 0 is centred there, where polynomials often vanish. */
function aboutOrigin({ lower, upper }: Box): Box {
  const reach = upper.map((end, v) => (lower[v] <= 0 && end >= 0 ? Math.max(end, -lower[v]) : NaN));
  return {
    lower: lower.map((end, v) => (reach[v] > 0 ? -reach[v] : end)),
    upper: upper.map((end, v) => (reach[v] > 0 ? reach[v] : end)),
  };
}
