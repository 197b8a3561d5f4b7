import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { fromDouble, type Written } from '../../algebra/written.js';
import type { FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import { Ball } from '../../proof/point/ball.js';
import type { Existence } from '../../proof/rules/existence.js';
import type { Budget } from '../../runtime/budget.js';
import { conditioningOf, NO_EQUATIONS, type Conditioning } from './conditioning.js';
import { dot, NormalMatrix, normOf } from './normal-matrix.js';
import { project } from './projection.js';
import { exactPointOf } from './rounding.js';
import { NEAR, nearSides, type System } from './system.js';
import { tangentsAt, type Tangent } from './tangent.js';

/** Why polishing failed, and the sides at fault, the worst first. */
export interface Obstacle {
  readonly obstacle: 'dependent' | 'no-room' | 'no-convergence' | 'time';
  readonly sides: readonly FactId[];
}

export interface Polished {
  readonly claim: Existence;
  /** The few inequalities whose room has cost the objective most. */
  readonly dearest: readonly FactId[];
}

const MOST_ROUNDS = 25;
/** Enough only if the steps shrink fast, as they do towards a true solution. */
const QUADRATIC_ROUNDS = 7;
/** Below this singular value, its square is lost in the rounding of the checker's test. */
const LEAST_SINGULAR_VALUE = 5e-8;
/** The shift, as a share of the estimated eigenvalue; and the radius, as a multiple of residual / singular value. */
const SHIFT_SHARE = 0.75;
const RADIUS_FACTOR = 1.4;
/** The residual that counts as converged, as a multiple of the noise. */
const CONVERGED = 1.15;
/** A step aims at this multiple of the room that an inequality needs. */
const AIM = 1.15;
/** A step starts this many violations down the objective's slope, but no farther than `most`: so what binds stays tight. */
const PULL = { violations: 300, most: 1e-5 };
/** Sides whose multipliers are within this share of the largest are blamed for a lack of room. */
const BLAME = 1e-3;
/** The same for those that are blamed for the cost of their room. */
const DEAR = 0.05;

/** Newton's method with steps of least length, until the equations hold to rounding and each inequality has room. */
export class Polisher {
  private equationMatrix: NormalMatrix | undefined;
  private readonly settled: ReadonlySet<FactId>;
  private watched: readonly FactId[];
  private travelled = 0;
  private dearest: readonly FactId[] = [];

  /** `near` has the inequalities near the centre, which moves in place. */
  constructor(
    private readonly model: Model,
    private readonly centre: Written[],
    private readonly scales: Float64Array,
    private readonly system: System,
    near: readonly FactId[],
  ) {
    this.settled = new Set([...system.equations, ...system.consequences.map(({ side }) => side)]);
    this.watched = near.filter((side) => !this.settled.has(side));
  }

  /** Without `needsRoom` the rows need only hold to rounding, and the claim is good for its point alone. */
  async run(budget: Budget, needsRoom: boolean): Promise<Polished | Obstacle> {
    const { model, scales } = this;
    let worst: Tangent | undefined;
    for (let round = 0; round < (needsRoom ? MOST_ROUNDS : QUADRATIC_ROUNDS); round++) {
      if (!(await budget.mayContinue())) return { obstacle: 'time', sides: [] };
      const ball = new Ball(model.kinds, this.centre, scales, 0);
      if (this.travelled > NEAR / 4) this.watchAnew(ball);
      const tangentAt = tangentsAt(model, ball, scales);
      const equations = this.system.equations.map((side) => tangentAt(side));
      const inequalities = this.watched.map((side) => tangentAt(side)).filter(({ weight }) => weight < Infinity);
      const flat = equations.find(({ weight, distance }) => !Number.isFinite(weight + distance));
      if (flat !== undefined) return { obstacle: 'dependent', sides: [flat.side] };

      const matrix = this.factorEquations(equations);
      const conditioning = matrix === undefined ? NO_EQUATIONS : conditioningOf(equations, matrix);
      const { weights, singularValue, noise, weakest } = conditioning;
      if (needsRoom && !(singularValue > LEAST_SINGULAR_VALUE)) {
        return { obstacle: 'dependent', sides: [equations[weakest].side] };
      }
      const radius = (RADIUS_FACTOR * noise) / singularValue;
      const lackOf = ({ distance, noise }: Tangent, aim: number): number =>
        (needsRoom ? aim * (1.01 * radius + 4 * noise) : (aim > 1 ? -1 : -4) * noise) - distance;

      const residuals = Float64Array.from(equations, ({ distance }) => -distance);
      const residual = normOf(
        equations.map(({ distance, rounding }, i) => weights[i] * (Math.abs(distance) + rounding)),
      );
      if (residual <= CONVERGED * noise && inequalities.every((tangent) => lackOf(tangent, 1) <= 0)) {
        return { claim: this.existence(equations, radius, conditioning), dearest: this.dearest };
      }
      const newton = matrix?.combine(matrix.solve(residuals));
      if (newton !== undefined && inequalities.every((tangent) => lackOf(tangent, 1.02) <= dot(tangent, newton))) {
        this.move(newton, 1);
        worst = equations.reduce((a, b) => (Math.abs(b.distance) > Math.abs(a.distance) ? b : a));
        continue;
      }
      const rows = [...equations, ...inequalities];
      const targets = Float64Array.from(rows, (tangent, i) => residuals[i] ?? lackOf(tangent, AIM));
      const violations = targets.map((target, i) => (i < equations.length ? Math.abs(target) : target));
      const unit = violations.reduce((most, violation) => Math.max(most, violation), 0);
      worst = rows[violations.indexOf(unit)];
      const blamed = this.stepInside(ball, rows, targets, unit);
      if (blamed !== undefined) return { obstacle: 'no-room', sides: blamed };
    }
    return { obstacle: 'no-convergence', sides: worst === undefined ? [] : [worst.side] };
  }

  private watchAnew(ball: Ball): void {
    const near = nearSides(this.model, ball, this.scales).map(({ side }) => side);
    this.watched = near.filter((side) => !this.settled.has(side));
    this.travelled = 0;
  }

  private factorEquations(equations: readonly Tangent[]): NormalMatrix | undefined {
    if (equations.length === 0) return undefined;
    if (this.equationMatrix === undefined)
      this.equationMatrix = new NormalMatrix(equations, symbolOf(this.scales.length));
    else this.equationMatrix.update(equations);
    this.equationMatrix.factor();
    return this.equationMatrix;
  }

  /** Moves to where the tangents meet their targets, or returns the inequalities that prevent it. */
  private stepInside(ball: Ball, rows: readonly Tangent[], targets: Float64Array, unit: number): FactId[] | undefined {
    const equationCount = this.system.equations.length;
    const downhill = new Float64Array(symbolOf(this.scales.length));
    ball.linearise(this.model.objective, 're').slopes.forEach(({ re }, coordinate) => (downhill[coordinate] = -re));
    const pull = Math.min(PULL.violations, PULL.most / unit);
    const length = normOf(downhill) || 1;
    const matrix = new NormalMatrix(rows, downhill.length);
    const { step, multipliers } = project(
      { rows, matrix, equationCount, targets: targets.map((target) => target / unit) },
      downhill.map((slope) => (pull * slope) / length),
      pull,
    );
    const ranked = [...rows.keys()].slice(equationCount).sort((a, b) => multipliers[b] - multipliers[a]);
    const leading = (share: number): FactId[] =>
      ranked.filter((i) => multipliers[i] >= share * multipliers[ranked[0]]).map((i) => rows[i].side);
    if (step === undefined) return leading(BLAME);
    if (this.dearest.length === 0) this.dearest = leading(DEAR);
    return void this.move(step, unit);
  }

  private move(step: Float64Array, unit: number): void {
    let farthest = 0;
    for (let at = 0; at < step.length; at += 2) {
      const variable = variableOf(at);
      const [{ re, im }, scale] = [this.centre[variable], unit * this.scales[variable]];
      if (scale > 0) this.centre[variable] = fromDouble(re + scale * step[at], im + scale * step[at + 1]);
      farthest = Math.max(farthest, unit * (Math.abs(step[at]) + Math.abs(step[at + 1])));
    }
    this.travelled += farthest;
  }

  private existence(tangents: readonly Tangent[], radius: number, { weights, singularValue }: Conditioning): Existence {
    const equations = Array.from(this.equationMatrix?.order ?? [], (i) => ({
      side: tangents[i].side,
      weight: tangents[i].weight * weights[i],
    }));
    return {
      ...exactPointOf(this.centre),
      scales: this.scales,
      radius,
      equations,
      shift: SHIFT_SHARE * singularValue ** 2,
      consequences: this.system.consequences,
    };
  }
}
