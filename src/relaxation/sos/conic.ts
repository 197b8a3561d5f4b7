import { degreeOf, largestCoefficient, variablesOf } from '../../algebra/terms.js';
import { packedIndex } from '../../conic/cone-map.js';
import { RowBuilder, type AffineRows, type Cone, type ConicProgram } from '../../conic/program.js';
import type { ConicSolution } from '../../conic/solver.js';
import type { Box } from '../../problem/model.js';
import { KNOWN } from '../../problem/sos/affine.js';
import { isMomentBlock, type Block } from '../blocks/blocks.js';
import type { DualPoint } from '../multipliers.js';
import type { SosCone } from './cone.js';

/** A linear function of the unknowns, and of `KNOWN`. */
export type Linear = ReadonlyMap<number, { readonly re: number }>;

/** Where a constraint lies in the program. Its moments follow the column of its mass, the moment of 1. */
interface Place {
  readonly mass: number;
  readonly equalities: readonly [number, number];
  readonly rows: readonly [number, number];
}

type Visit = (column: number, value: number) => void;

function visitEntries({ start, column, value }: AffineRows, row: number, visit: Visit): void {
  for (let at = start[row]; at < start[row + 1]; at++) visit(column[at], value[at]);
}

/** A row of a constraint's relaxation, in the columns of the whole program. */
function visitRow(rows: AffineRows, row: number, mass: number, visit: Visit): void {
  visit(mass, rows.constant[row]);
  visitEntries(rows, row, (column, value) => visit(mass + 1 + column, value));
}

/** The rows whose sum is a multiple of a block's trace. */
const traceRows = (cone: Cone): number[] =>
  cone.size === 1 || cone.kind === 'second-order'
    ? [0]
    : Array.from({ length: cone.size }, (_, i) => packedIndex(cone, i, i));

/** On a half-line an odd power can lead, and then only the localizing matrix of its end has room for its error. */
function shareOfMargin(block: Block, { lower, upper }: Box): number {
  if (isMomentBlock(block)) return 1;
  const body = block.facts[0]?.body ?? [];
  const [variable, other] = variablesOf(body);
  const isEnd = other === undefined && degreeOf(body) === 1 && upper[variable] - lower[variable] === Infinity;
  return isEnd ? 0.25 / largestCoefficient(body) : 0;
}

/**
 * The dual of an SOS program, which has the form of a relaxation. Each constraint p_0 + sum_j u_j p_j >= 0 has moments L,
 * of any mass. The sum of the L(p_0) is minimised, while the sum of the L(p_j) is the cost of u_j. The unknowns are the
 * multipliers of those equations, and the Gram matrices are those of the cones.
 */
export class SosConic {
  private readonly places: Place[] = [];
  private readonly program: ConicProgram;
  /** What the equation of each unknown is divided by. */
  private readonly scales: Float64Array;

  constructor(
    readonly cones: readonly SosCone[],
    equations: readonly Linear[],
    unknownCount: number,
  ) {
    const uses = Array.from({ length: unknownCount + 1 }, (): [column: number, value: number][] => []);
    const use = (unknown: number, column: number, value: number): number => uses[unknown - KNOWN].push([column, value]);
    const masses = [0];
    cones.forEach(({ unknowns, parts, size, relaxation }, k) => {
      unknowns.forEach((unknown, row) =>
        visitRow(parts, row, masses[k], (column, value) => use(unknown, column, value / size)),
      );
      masses.push(masses[k] + 1 + relaxation.table.columnCount);
    });
    equations.forEach((equation, k) => equation.forEach(({ re }, unknown) => use(unknown, masses.at(-1)! + k, re)));

    const [equalities, rows] = [new RowBuilder(), new RowBuilder()];
    this.scales = Float64Array.from(uses.slice(1), (entries) => {
      const scale = entries.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0) || 1;
      for (const [column, value] of entries) equalities.add(column, -value / scale);
      equalities.endRow();
      return scale;
    });
    const append = (to: RowBuilder, from: AffineRows, mass: number): void =>
      from.constant.forEach((_, row) => {
        visitRow(from, row, mass, (column, value) => to.add(column, value));
        to.endRow();
      });
    const kinds: Cone[] = [];
    cones.forEach(({ relaxation: { program }, hasConstant }, k) => {
      const [mass, firstEquality, firstRow] = [masses[k], equalities.length, rows.length];
      append(equalities, program.equalities, mass);
      append(rows, program.rows, mass);
      for (const cone of program.cones) kinds.push(cone);
      if (hasConstant) {
        rows.add(mass, 1);
        rows.endRow();
        kinds.push({ kind: 'nonnegative', size: 1 });
      }
      this.places.push({ mass, equalities: [firstEquality, equalities.length], rows: [firstRow, rows.length] });
    });
    const linear = new Float64Array(masses.at(-1)! + equations.length);
    for (const [column, value] of uses[0]) linear[column] += value;
    const quadratic = new Float64Array(linear.length);
    this.program = { linear, quadratic, constant: 0, equalities: equalities.build(), rows: rows.build(), cones: kinds };
  }

  /**
   * For minimising the sum of costs[j] u_j. With a margin, the identity of a constraint leaves over that multiple of 1,
   * and of the square of each monomial of its moment matrices.
   */
  programFor(costs: Float64Array, margins: readonly number[] = []): ConicProgram {
    const { equalities, rows } = this.program;
    const [constant, linear] = [equalities.constant.slice(), this.program.linear.slice()];
    const scaled = costs.map((cost, j) => cost / this.scales[j]);
    const largest = scaled.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
    constant.set(scaled.map((cost) => cost / largest));
    margins.forEach((margin, k) => {
      const [
        { relaxation, hasConstant, size },
        {
          rows: [first, end],
        },
      ] = [this.cones[k], this.places[k]];
      const reserve = (row: number, share: number): void =>
        visitEntries(rows, row, (column, value) => (linear[column] -= ((share * margin) / size) * value));
      for (const { matrix, offset } of relaxation.layout.matrices) {
        const share = shareOfMargin(matrix.block, relaxation.plan.frame.box);
        for (const row of traceRows(matrix.cone)) reserve(first + offset + row, share);
      }
      if (hasConstant) reserve(end - 1, 1);
    });
    return { ...this.program, linear, equalities: { ...equalities, constant } };
  }

  unknownsOf({ y }: DualPoint): Float64Array {
    return this.scales.map((scale, j) => y[j] / scale);
  }

  /** The multipliers of one constraint's relaxation. */
  dualOf(k: number, { y, z }: DualPoint): DualPoint {
    const [{ equalities, rows }, { size }] = [this.places[k], this.cones[k]];
    return { y: y.slice(...equalities).map((value) => size * value), z: z.slice(...rows).map((value) => size * value) };
  }

  /** Smaller cones that hold the same solutions, from one in the middle of them all; undefined if none is smaller. */
  faces({ x, z }: ConicSolution, vanishes: (gram: number, moment: number) => boolean): SosCone[] | undefined {
    const { rows } = this.program;
    const moments = rows.constant.map((_, row) => {
      let sum = 0;
      visitEntries(rows, row, (column, value) => (sum += value * x[column]));
      return sum;
    });
    const faces = this.cones.map((cone, k) =>
      cone.face(moments.subarray(...this.places[k].rows), z.subarray(...this.places[k].rows), vanishes),
    );
    return faces.some(Boolean) ? faces.map((face, k) => face ?? this.cones[k]) : undefined;
  }
}
