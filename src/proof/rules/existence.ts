import * as v from 'valibot';
import { symbolOf } from '../../algebra/monomial.js';
import { rational } from '../../algebra/rational.js';
import type { Point } from '../../algebra/terms.js';
import { intervalOf, type Rational } from '../../algebra/written.js';
import type { FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import { addUp } from '../arithmetic/interval.js';
import { spend } from '../budget.js';
import { number, numbers, whole, wholes, type Numbering } from '../format/fields.js';
import { Ball } from '../point/ball.js';
import { checkKinds, valuesOf, type ExactPoint } from '../point/centre.js';
import { checkFeasibility, type Argument } from '../point/feasibility.js';
import { demand } from '../rejection.js';
import type { Rule } from './rule.js';
import { checkWinding } from './winding.js';

/** That a ball about a point holds an exactly feasible one. See docs/point-proof.md. */
export interface Existence extends ExactPoint, Argument {
  /** By variable: how far it moves for a radius of 1. It is 0 for one that is fixed. */
  readonly scales: Float64Array;
  readonly radius: number;
}

export interface ExistenceStep extends Existence {
  readonly rule: 'existence';
  readonly id: FactId;
  /** At least the objective at that feasible point. */
  readonly objective: number;
}

/** The claim that the point itself is feasible. */
export const existenceAt = (point: Point, fractions: ExactPoint['fractions'] = []): Existence => ({
  point,
  fractions,
  scales: new Float64Array(point.length / 2),
  radius: 0,
  equations: [],
  shift: 0,
  consequences: [],
});

/** The objective's bound at the centre, and what it may gain in the ball. Throws a Rejection if nothing is proved. */
function checkExistence(step: Existence, model: Model): { atCentre: number; variation: number } {
  const { kinds } = model;
  const centre = valuesOf(step, kinds);
  checkKinds(centre, step.scales, kinds);
  demand(step.radius >= 0 && step.radius < Infinity, 'its radius is negative or not finite');
  const ball = new Ball(kinds, centre, step.scales, step.radius);
  checkFeasibility(model, ball, step);
  checkWinding(model, step.point, step.radius, step.scales);
  const variation = ball.variationOf(ball.linearise(model.objective, 're').slopes);
  return { atCentre: intervalOf(ball.exactValue(model.objective)).upper, variation };
}

/** Leaves room for a checker that rounds otherwise. */
const SPARE = 1.125;

export function withProvedObjective(step: Existence, id: FactId, model: Model): ExistenceStep {
  const { atCentre, variation } = checkExistence(step, model);
  // `addUp` steps past a sum that it rounds, so the larger sum can come out lower.
  const objective = Math.max(addUp(atCentre, SPARE * variation), addUp(atCentre, variation));
  demand(Number.isFinite(objective), 'the objective is too large at its point');
  return { ...step, rule: 'existence', id, objective };
}

const digits = v.pipe(v.string(), v.regex(/^-?\d{1,1200}$/, 'expected a whole number of up to 1,200 digits'));
const schema = v.strictObject({
  rule: v.literal('existence'),
  id: whole,
  variables: wholes,
  point: numbers,
  scales: numbers,
  fractions: v.array(v.strictTuple([whole, digits, digits, digits])),
  radius: number,
  equations: wholes,
  weights: numbers,
  shift: number,
  consequences: v.array(v.strictTuple([whole, v.array(v.strictTuple([whole, digits, digits]))])),
  objective: number,
});
type Stored = v.InferOutput<typeof schema>;

function readFraction(re: string, im: string, denominator: string): Rational {
  demand(BigInt(denominator) > 0n, 'a denominator is not positive');
  spend((re.length + im.length + denominator.length) ** 2 / 100);
  return rational(BigInt(re), BigInt(im), BigInt(denominator));
}

function decode(stored: Stored, numbering: Numbering): ExistenceStep {
  const { rule, id, radius, shift, objective } = stored;
  const variables = stored.variables.map(numbering.variable);
  const count = variables.length;
  const isComplete = new Set(variables).size === count && variables.every((variable) => variable < count);
  demand(isComplete && stored.point.length === symbolOf(count), 'a point does not give each variable one value');
  demand(stored.scales.length === count && stored.weights.length === stored.equations.length, 'lists differ in length');
  const [point, scales] = [new Float64Array(symbolOf(count)), new Float64Array(count)];
  variables.forEach((variable, k) => {
    point.set(stored.point.slice(symbolOf(k), symbolOf(k + 1)), symbolOf(variable));
    scales[variable] = stored.scales[k];
  });
  const fractions = stored.fractions.map(([variable, ...parts]) => ({
    variable: numbering.variable(variable),
    value: readFraction(...parts),
  }));
  // Every row of the problem is checked in any case, so an argument about one that it lacks can be dropped.
  const isKept = (side: FactId): boolean => !numbering.lacks?.(side);
  const equations = stored.equations.flatMap((side, k) =>
    isKept(side) ? [{ side: numbering.fact(side), weight: stored.weights[k] }] : [],
  );
  const consequences = stored.consequences
    .filter(([side]) => isKept(side))
    .map(([side, multiples]) => ({
      side: numbering.fact(side),
      multiples: multiples.map(([side, re, over]) => ({
        side: numbering.fact(side),
        factor: readFraction(re, '0', over),
      })),
    }));
  return { rule, id, point, scales, fractions, radius, equations, shift, consequences, objective };
}

const encode = (step: ExistenceStep, numbering: Numbering): Stored => ({
  rule: step.rule,
  id: step.id,
  variables: Array.from(step.scales, (_, variable) => numbering.variable(variable)),
  point: [...step.point],
  scales: [...step.scales],
  fractions: step.fractions.map(({ variable, value: { re, im, denominator } }) => [
    numbering.variable(variable),
    `${re}`,
    `${im}`,
    `${denominator}`,
  ]),
  radius: step.radius,
  equations: step.equations.map(({ side }) => numbering.fact(side)),
  weights: step.equations.map(({ weight }) => weight),
  shift: step.shift,
  consequences: step.consequences.map(({ side, multiples }) => [
    numbering.fact(side),
    multiples.map(({ side, factor }) => [numbering.fact(side), `${factor.re}`, `${factor.denominator}`]),
  ]),
  objective: step.objective,
});

export const existence: Rule<ExistenceStep, Stored> = {
  check(step, { premises }) {
    const { atCentre, variation } = checkExistence(step, premises.model);
    const isBounded = Number.isFinite(step.objective) && addUp(atCentre, variation) <= step.objective;
    demand(isBounded, 'the objective at its point is not shown to be as low as it claims');
  },
  // As a fact it says that 0 >= 0.
  claimedPolynomial: () => new RealPolynomial(),
  claimedBound: () => -Infinity,
  citedSteps: () => [],

  schema: () => schema,
  encode,
  decode,
};
