import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { evaluateTerms, someSymbol, type Point, type Terms } from '../../algebra/terms.js';
import { fromDouble, type Written } from '../../algebra/written.js';
import { premiseOf, type FactId } from '../../problem/fact.js';
import { isContinuous, objectiveAt, type Model, type Row } from '../../problem/model.js';
import { statedPoint } from '../../problem/units/stated.js';
import { Ball } from '../../proof/point/ball.js';
import { valuesOf, type ExactPoint } from '../../proof/point/centre.js';
import { evaluateExactly } from '../../proof/point/evaluation.js';
import { hasRadius } from '../../proof/point/feasibility.js';
import { existenceAt, type Existence, type ExistenceStep } from '../../proof/rules/existence.js';
import type { Budget } from '../../runtime/budget.js';
import { Fixing } from './fixing.js';
import { Flips } from './flips.js';
import { Polisher, type Obstacle, type Polished } from './polish.js';
import { roundedPoints, ROUNDING, shortValuesIn } from './rounding.js';
import { naturalScales, unitScales } from './scales.js';
import { nearSides, plainSystem, reducedSystem } from './system.js';

/**
 * A checked step; or else a clause that says why there is none, and perhaps a polished point at which every row holds
 * to rounding.
 */
export type PointProof = { step: ExistenceStep; point: Point } | { reason: string; point?: Point };

/** Hands a claim to the checker, and gives the step or the reason for refusing it. */
export type Submit = (claim: Existence) => ExistenceStep | { reason: string };

/** The first attempt of `findExistence`, which needs no checker and so can be made on another thread. */
export interface Draft {
  readonly scales: Float64Array;
  readonly outcome: Polished | Obstacle;
}

interface Plan {
  readonly scales: Float64Array;
  /** Variables within this share of their scale of a bound are fixed there. */
  readonly snap: number;
  readonly eliminates: boolean;
  /** Inequalities to hold as equations. */
  readonly held: readonly FactId[];
  /** It only tries to make a proved point cheaper, so an obstacle ends it. */
  readonly savesRoom?: boolean;
  /** Variables to fix at these values. */
  readonly pinned?: ReadonlyMap<number, Written>;
}

const SNAP = 1e-6;
/** A proved objective within this share of the given point's ends the search. */
const GOOD_ENOUGH = 8e-7;
/** Where the objective's terms cancel, this share of their size counts as its value. */
const CANCELLED = 1e-6;
/** How often a plan is amended after an obstacle. */
const MOST_AMENDMENTS = 4;
/** How often the inequalities whose room costs most are held as equations, which need none. */
const MOST_ECONOMIES = 2;

const REASONS: Record<Obstacle['obstacle'], string> = {
  dependent: 'the binding constraints are dependent',
  'no-room': 'the binding constraints leave no room',
  'no-convergence': "Newton's method does not converge",
  time: 'the time ran out',
};

export async function draftExistence(model: Model, point: Point, budget: Budget): Promise<Draft | undefined> {
  if (!point.every(Number.isFinite)) return undefined;
  const scales = naturalScales(model, point);
  const [plan] = plansFor(model, point, scales);
  const outcome = await polisherFor(plan, model, point).run(budget, true);
  return 'obstacle' in outcome && outcome.obstacle === 'time' ? undefined : { scales, outcome };
}

/** Looks for a proof that an exactly feasible point lies beside this one, the cheapest ways first. */
export async function findExistence(
  model: Model,
  point: Point,
  submit: Submit,
  budget: Budget,
  draft?: Draft,
): Promise<PointProof> {
  if (!point.every(Number.isFinite)) return { reason: 'the point is not finite' };
  const value = objectiveAt(model, point);
  const size = model.objective.reduce((sum, term) => sum + Math.abs(evaluateTerms([term], point).re), 0);
  const goal = value + GOOD_ENOUGH * Math.max(Math.abs(value), CANCELLED * size);
  let best: ExistenceStep | undefined;
  let failure: { reason: string; point?: Point } | undefined;
  const offer = (claim: Existence): string | undefined => {
    const step = submit(claim);
    if ('reason' in step) return step.reason;
    if (step.objective < (best?.objective ?? Infinity)) best = step;
    return undefined;
  };
  const isDone = (): boolean => best !== undefined && best.objective <= goal;

  const natural = draft?.scales ?? naturalScales(model, point);
  const rounded = roundedPoints(model, point, natural);
  rounded.sort((a, b) => objectiveAt(model, a.point) - objectiveAt(model, b.point));
  rounded.some(({ point, fractions }) => offer(existenceAt(point, fractions)) === undefined);

  let [hasPolished, economies] = [false, 0];
  let drafted = draft?.outcome;
  const flips = new Flips(model);
  for (let plan of plansFor(model, point, natural)) {
    // Once a point is proved, only fixing variables at their bounds makes it cheaper.
    if (hasPolished && (plan.snap === 0 || plan.scales !== natural)) continue;
    for (let amendments = 0; amendments <= MOST_AMENDMENTS && !isDone(); amendments++) {
      const outcome = drafted ?? (await polisherFor(plan, model, point).run(budget, true));
      drafted = undefined;
      if (!('obstacle' in outcome)) {
        const before = best;
        const reason = offer(outcome.claim);
        if (reason !== undefined) failure ??= { reason };
        hasPolished ||= reason === undefined;
        if (best === before || outcome.dearest.length === 0 || ++economies > MOST_ECONOMIES) break;
        plan = { ...plan, eliminates: true, savesRoom: true, held: [...plan.held, ...outcome.dearest] };
        continue;
      }
      if (plan.savesRoom) break;
      const [side] = outcome.sides;
      const place = side === undefined ? '' : `, near ${model.rows[premiseOf(side).row].name}`;
      failure ??= { reason: REASONS[outcome.obstacle] + place };
      const flipped = outcome.obstacle === 'no-room' && plan.eliminates ? flips.near(outcome.sides, point) : undefined;
      const next = flipped ? plan : amended(plan, outcome, model, point);
      if (next === undefined) break;
      [plan, point] = [next, flipped ?? point];
    }
    if (isDone() || budget.isSpent) break;
  }
  if (best !== undefined) return { step: best, point: best.point };
  const polished = await polishedPoint(model, point, budget);
  return polished === undefined ? failure! : { ...failure!, point: polished };
}

/** A flat row, such as x^2 = 0, gets its variables rounded. Other inequalities without room become equations. */
function amended(plan: Plan, { obstacle, sides }: Obstacle, model: Model, point: Point): Plan | undefined {
  if (!plan.eliminates || obstacle === 'time' || sides.length === 0) return undefined;
  const short = shortValuesIn(model.rows[premiseOf(sides[0]).row], model, point, plan.scales);
  const pinned = new Map([...short, ...(plan.pinned ?? [])]);
  if (pinned.size > (plan.pinned?.size ?? 0)) return { ...plan, pinned };
  return obstacle === 'no-room' ? { ...plan, held: [...plan.held, ...sides] } : undefined;
}

/** A point beside this one at which every row holds to rounding, if Newton's method finds one. */
export async function polishedPoint(model: Model, point: Point, budget: Budget): Promise<Point | undefined> {
  const plan = { scales: naturalScales(model, point), snap: 0, eliminates: true, held: [] };
  const polished = await polisherFor(plan, model, point).run(budget, false);
  if ('obstacle' in polished || !holdsToRounding(model, polished.claim, plan.scales)) return undefined;
  return mayDivideByZero(model, polished.claim.point) ? undefined : polished.claim.point;
}

/** A quotient's equation holds to rounding even where the denominator is nothing but rounding. */
function mayDivideByZero(model: Model, point: Point): boolean {
  const stated = statedPoint(model, point);
  const modulusOf = (terms: Terms): number => {
    const { re, im } = evaluateTerms(terms, stated);
    return Math.hypot(re, im);
  };
  return (model.quotients ?? []).some(
    ({ denominator }) =>
      modulusOf(denominator) <= ROUNDING * denominator.reduce((sum, term) => sum + modulusOf([term]), 0),
  );
}

/** A row whose terms all vanish, such as x >= 0 at 0, is measured by its slopes. A flat one has neither to hide behind. */
function holdsToRounding(model: Model, point: ExactPoint, scales: Float64Array): boolean {
  const ball = new Ball(model.kinds, valuesOf(point, model.kinds), scales, 0);
  const slopeOf = ({ body, part }: Row): number =>
    [...ball.linearise(body, part).slopes.values()].reduce((sum, { re }) => sum + Math.abs(re), 0);
  return evaluateExactly(model, point).rows.every(({ violation, size }, index) => {
    const row = model.rows[index];
    if (isDecided(row, model)) return violation === 0;
    return violation <= ROUNDING * size || violation <= ROUNDING * slopeOf(row);
  });
}

/** Exact numbers and whole variables leave nothing to rounding: no point beside this one does better. */
function isDecided({ body, matrix, writtenLower, writtenUpper }: Row, { kinds }: Model): boolean {
  const isExact = matrix === undefined && !hasRadius(body) && !writtenLower?.radius && !writtenUpper?.radius;
  return isExact && !someSymbol(body, (symbol) => isContinuous(kinds[variableOf(symbol)]));
}

function* plansFor(model: Model, point: Point, natural: Float64Array): Generator<Plan> {
  // Whole variables switch rows on and off, which leaves opposite and repeated ones.
  if (model.kinds.every(isContinuous)) yield { scales: natural, snap: 0, eliminates: false, held: [] };
  for (const scales of [natural, unitScales(model, point)]) {
    for (const snap of [0, SNAP]) yield { scales, snap, eliminates: true, held: [] };
  }
}

function polisherFor(plan: Plan, model: Model, point: Point): Polisher {
  const fixing = new Fixing(model, point, plan.scales, plan.snap);
  const { values } = fixing;
  for (const [variable, value] of plan.pinned ?? []) if (values[variable] === undefined) fixing.fix(variable, value);
  const centre = values.map((value, variable) => {
    const [re, im] = [point[symbolOf(variable)], point[symbolOf(variable) + 1]];
    return value ?? fromDouble(re, model.kinds[variable] === 'complex' ? im : 0);
  });
  const scales = plan.scales.map((scale, variable) => (values[variable] === undefined ? scale : 0));
  const ball = new Ball(model.kinds, centre, scales, 0);
  const near = nearSides(model, ball, scales).map(({ side }) => side);
  const plain = plainSystem(model, scales);
  const system = plan.eliminates ? reducedSystem(model, ball, [...plain.equations, ...plan.held], near) : plain;
  return new Polisher(model, centre, scales, system, near);
}
