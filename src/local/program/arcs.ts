import { monomialKey, variableOf, type Monomial, type MonomialKey } from '../../algebra/monomial.js';
import { monomialTerms } from '../../algebra/terms.js';
import { constraintOf, intersect, type Constraint, type Sides, type Source } from './constraint.js';
import type { Coordinates } from './coordinates.js';

/**
 * In polar form, Re(c r1 r2 e^(i phi)) >= 0 with positive radii holds phi within a quarter turn of -arg c. Newton's
 * method follows that linear condition exactly, and all the conditions on one phi make a single range.
 */
export interface Arc {
  /** e^(i phi). */
  readonly phase: Monomial;
  readonly centre: number;
  /** Of phi - centre. */
  readonly bounds: Sides;
  readonly replaces: readonly Constraint[];
}

interface HalfPlane {
  readonly normal: number;
  /** Its slope is that of the lower end of the half-plane's arc. */
  readonly source: Source | undefined;
  readonly constraint: Constraint;
}

const QUARTER_TURN = Math.PI / 2;
/** Normals that sum to less than this are opposite: they leave two separate angles, not an arc. */
const OPPOSITE = 1e-6;

const wrap = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));

export function findArcs(constraints: readonly Constraint[], box: readonly Sides[], coordinates: Coordinates): Arc[] {
  const groups = new Map<MonomialKey, { phase: Monomial; planes: HalfPlane[] }>();
  for (const constraint of constraints.filter(isHomogeneousTerm)) {
    const { monomial } = constraint.parts[0][0];
    const phase = monomial.filter((symbol) => coordinates.isAngle(variableOf(symbol)));
    const radii = monomial.filter((symbol) => !coordinates.isAngle(variableOf(symbol)));
    if (phase.length === 0 || radii.some((symbol) => box[variableOf(symbol)].lower <= 0)) continue;
    const key = monomialKey(phase);
    if (!groups.has(key)) groups.set(key, { phase, planes: [] });
    groups.get(key)!.planes.push(...halfPlanesOf(constraint, radii));
  }
  return [...groups.values()].flatMap(({ phase, planes }) => commonArc(phase, planes) ?? []);
}

export function arcConstraint({ phase, centre, bounds }: Arc): Constraint {
  const [cos, sin] = [Math.cos(centre), Math.sin(centre)];
  const parts = [monomialTerms(phase, cos, -sin), monomialTerms(phase, -sin, -cos)];
  return constraintOf({ shape: 'phase', parts }, bounds);
}

function isHomogeneousTerm({ shape, parts, lower, upper }: Constraint): boolean {
  const isZeroOrAbsent = (bound: number): boolean => bound === 0 || !Number.isFinite(bound);
  return shape === 'plain' && parts[0].length === 1 && isZeroOrAbsent(lower) && isZeroOrAbsent(upper);
}

function halfPlanesOf(constraint: Constraint, divisor: Monomial): HalfPlane[] {
  const { re, im } = constraint.parts[0][0];
  const plane = (sign: number, source: Source | undefined): HalfPlane => ({
    normal: Math.atan2(-sign * im, sign * re),
    source: source && { row: source.row, slope: (sign * source.slope) / Math.hypot(re, im), divisor },
    constraint,
  });
  const planes = constraint.lower === 0 ? [plane(1, constraint.lowerSource)] : [];
  return constraint.upper === 0 ? [...planes, plane(-1, constraint.upperSource)] : planes;
}

/** The arc lies within a quarter turn of the sum of the normals, so angles measured from there do not wrap. */
function commonArc(phase: Monomial, planes: readonly HalfPlane[]): Arc | undefined {
  const x = planes.reduce((sum, { normal }) => sum + Math.cos(normal), 0);
  const y = planes.reduce((sum, { normal }) => sum + Math.sin(normal), 0);
  if (Math.hypot(x, y) < OPPOSITE) return undefined;
  const centre = Math.atan2(y, x);
  const arcs = planes.map(({ normal, source }): Sides => {
    const offset = wrap(normal - centre);
    const upperSource = source && { ...source, slope: -source.slope };
    return { lower: offset - QUARTER_TURN, upper: offset + QUARTER_TURN, lowerSource: source, upperSource };
  });
  return { phase, centre, bounds: arcs.reduce(intersect), replaces: planes.map(({ constraint }) => constraint) };
}
