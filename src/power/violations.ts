import { symbolOf } from '../algebra/monomial.js';
import { evaluateTerms, type Point } from '../algebra/terms.js';
import { FEASIBILITY_TOLERANCE, isContinuous, rowValue, type Model, type Row } from '../problem/model.js';
import type { NetworkLayout } from './layout.js';
import { degreesOf } from './phasor.js';

/** By how much a point misses a constraint. */
export interface Violation {
  readonly constraint: string;
  readonly amount: number;
  /** Empty where the amount is in the constraint's own terms. */
  readonly unit: 'MW' | 'MVAr' | 'MVA' | 'per unit' | 'degrees' | '';
}

type Unit = Violation['unit'];

/** What solvers of networks leave: a share of the base power, of the nominal voltage, or of a radian. */
const NETWORK_TOLERANCE = 1e-5;

const UNITS = new Map<string, Unit>(
  Object.entries({
    MW: ['limit_Pg', 'limit_Pdc'],
    MVAr: ['limit_Qg', 'limit_Qdc_from', 'limit_Qdc_to', 'capability_min', 'capability_max', 'power_factor'],
    MVA: ['flow_from', 'flow_to', 'current_from', 'current_to'],
    'per unit': ['voltage'],
    degrees: ['angle', 'angle_min', 'angle_max', 'angle_window', 'reference'],
  }).flatMap(([unit, roles]) => roles.map((role) => [role, unit as Unit] as const)),
);

/** Their rows hold the square of what the user limits. */
const SQUARED = new Set(['voltage', 'current_from', 'current_to']);

/** What a point violates by more than a solver's tolerance, worst first. A variable that is not whole goes by its name. */
export function violationsAt(model: Model, point: Point, layout?: NetworkLayout): Violation[] {
  const ofRows = model.rows.flatMap((_, row) => violationBeyondTolerance(model, row, point, layout) ?? []);
  return worstFirst([...ofRows, ...fractionalValues(model, point)], layout);
}

export function violationBeyondTolerance(
  model: Model,
  row: number,
  point: Point,
  layout?: NetworkLayout,
): Violation | undefined {
  const violation = violationOf(model, row, point, layout);
  if (violation === undefined) return undefined;
  const tolerance = layout ? NETWORK_TOLERANCE : FEASIBILITY_TOLERANCE * (model.units?.rows[row] ?? 1);
  return perUnit(violation, layout) <= tolerance ? undefined : violation;
}

/** Of one row, however small, in the user's units. */
export function violationOf(model: Model, index: number, point: Point, layout?: NetworkLayout): Violation | undefined {
  const row = model.rows[index];
  const value = rowValue(row, point);
  if (value >= row.lower && value <= row.upper) return undefined;
  const limit = value < row.lower ? row.lower : row.upper;
  const role = layout?.attributions.constraints.get(row.name)?.role ?? '';
  const unit = unitOf(role, row.part);
  const scale = model.units?.rows[index] ?? 1;
  const stated = (side: number): number => (SQUARED.has(role) ? Math.sqrt(Math.max(0, side * scale)) : side * scale);
  const amount =
    unit === 'degrees'
      ? Math.abs(degreesOf(evaluateTerms(row.body, point)))
      : Math.abs(stated(value) - stated(limit)) * sizeOf(unit, layout);
  return { constraint: row.name, amount: Number.isNaN(amount) ? Infinity : amount, unit };
}

export function worstFirst(violations: readonly Violation[], layout?: NetworkLayout): Violation[] {
  // Both rows of a fixed angle give the same degrees.
  const distinct = new Map(violations.map((each) => [`${each.constraint} ${each.amount} ${each.unit}`, each]));
  return [...distinct.values()].sort((a, b) => perUnit(b, layout) - perUnit(a, layout));
}

export function fractionalValues({ kinds, names }: Model, point: Point): Violation[] {
  return kinds.flatMap((kind, variable): Violation[] => {
    if (isContinuous(kind)) return [];
    const value = point[symbolOf(variable)];
    const amount = Math.abs(value - (kind === 'binary' ? Number(value >= 0.5) : Math.round(value)));
    return amount > FEASIBILITY_TOLERANCE ? [{ constraint: names[variable], amount, unit: '' }] : [];
  });
}

function unitOf(role: string, part: Row['part']): Unit {
  if (role === 'balance') return part === 're' ? 'MW' : 'MVAr';
  return UNITS.get(role) ?? '';
}

/** How many of a unit make 1 per unit, or a radian. */
export function sizeOf(unit: Unit, layout?: NetworkLayout): number {
  if (unit === 'degrees') return 180 / Math.PI;
  return unit.startsWith('M') ? (layout?.baseMVA ?? 1) : 1;
}

const perUnit = ({ amount, unit }: Violation, layout?: NetworkLayout): number => amount / sizeOf(unit, layout);
