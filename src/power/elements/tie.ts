/**
 * A line whose impedance z is 0 or nearly so. Its admittance would swamp every other number in the balances, so the
 * power S into the impedance and the size of its loss, |z| |I|^2, are variables. With U the voltage behind the tap,
 * U conj(U - V_to) = conj(z) S and loss |U|^2 = |z| |S|^2 say exactly what the pi model says.
 */
import { asWritten, type Numerals } from '../../algebra/case-numeral.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { conjugate, fromDouble, fromParts, isZero, product, quotient, type Written } from '../../algebra/written.js';
import type { ElementContext } from '../element.js';
import { rotation } from '../phasor.js';
import type { LineData } from './line.js';
import { IMAGINARY_UNIT } from './output.js';

/** Per unit. Below it, a point of the pi model can no longer be proved, and then the bound goes too. */
const LEAST_IMPEDANCE = 2e-6;
/** Keeps the rows that only serve the bound strictly true at every point, so that none of them ever binds. */
const SLACK = 2 ** -30;
const ROOM = 0.999;
/** A smaller loss is below the solvers' tolerances. */
const LEAST_CHARGED = 1e-8;
export const TIE_VARIABLES = { p: 'Ptie', q: 'Qtie', loss: 'Ltie' } as const;

export const isTie = ({ r, x }: Pick<LineData, 'r' | 'x'>): boolean => Math.hypot(r, x) < LEAST_IMPEDANCE;

/** The power into each end, per unit. */
export function buildTie(
  context: ElementContext,
  data: LineData,
  numerals: Numerals<LineData> | undefined,
  [from, to]: readonly Polynomial[],
  highestVoltage: number,
): Record<'from' | 'to', Polynomial> {
  const written = (field: 'r' | 'x' | 'b' | 'ratio' | 'shift', unset = 0): Written =>
    asWritten(data[field] ?? unset, numerals?.[field]);
  const impedance = fromParts(written('r'), written('x'));
  const inner = from.mul(quotient(conjugate(rotation(written('shift'))), written('ratio', 1)));
  const [p, q] = [TIE_VARIABLES.p, TIE_VARIABLES.q].map((name) => context.real(name, { start: 0 }));
  const power = p.add(q.mul(IMAGINARY_UNIT));
  const drop = inner.sub(to);
  const auxiliary = { isAuxiliary: true };
  context.subjectTo('tie', inner.mul(drop.conj()).eq(power.mul(conjugate(impedance))), auxiliary);

  const charging = product(written('b'), fromDouble(0, -0.5));
  const ends = { from: power.add(inner.abs2().mul(charging)), to: to.abs2().mul(charging).sub(power) };
  if (isZero(impedance)) {
    context.subjectTo('tie_drop', drop.abs2().le(SLACK), auxiliary);
    return ends;
  }
  // Any positive unit will do for the loss, as long as every row has the same.
  const unit = fromDouble(Math.hypot(data.r, data.x) || Number.MIN_VALUE);
  // The solvers take a variable's size from its value and its limits, so the variable is 1 more than the loss.
  const lossAndOne = context.real(TIE_VARIABLES.loss, { start: 1 });
  const loss = lossAndOne.sub(1);
  const squares = p.pow(2).add(q.pow(2));
  context.subjectTo('tie_loss', loss.mul(inner.abs2()).eq(squares.mul(unit)), { ...auxiliary, localOnly: true });
  context.subjectTo('tie_loss_min', loss.ge(-SLACK), auxiliary);
  context.subjectTo(
    'tie_drop',
    drop
      .abs2()
      .sub(loss.mul(2 * unit.re))
      .le(SLACK),
    auxiliary,
  );
  // The convex side of `tie_loss`, by which the bound charges the loss too.
  const least = (ROOM * unit.re * (data.ratio ?? 1) ** 2) / highestVoltage ** 2;
  if (least > LEAST_CHARGED && least < Infinity) {
    context.subjectTo('tie_loss_least', loss.sub(squares.mul(least)).ge(-SLACK), auxiliary);
  }
  context.shorthand?.(() => {
    const current = drop.div(impedance);
    const flow = inner.mul(current.conj());
    return {
      values: [
        [p, flow.re()],
        [q, flow.im()],
        [lossAndOne, current.abs2().mul(unit).add(1)],
      ],
      constraints: { tie: null, tie_loss: null, tie_loss_min: null, tie_drop: null, tie_loss_least: null },
    };
  });
  return { ...ends, to: ends.to.add(loss.mul(quotient(impedance, unit))) };
}
