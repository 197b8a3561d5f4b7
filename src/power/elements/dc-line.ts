import { asWritten, type Numerals } from '../../algebra/case-numeral.js';
import type { LinkElement } from '../element.js';
import { perUnit, writtenLimits } from '../per-unit.js';
import { buildCost, type Cost } from './cost.js';
import { declareOutput, IMAGINARY_UNIT, outputOf, type Output } from './output.js';

/** MATPOWER's DC line, in MW and MVAr: it draws P at the from end and delivers P - loss0 - loss1 P. */
export interface DcLineData {
  readonly id: number;
  /** Limits on P. */
  readonly pMin: number;
  readonly pMax: number;
  readonly loss0: number;
  readonly loss1: number;
  /** Limits on the reactive power that each end injects. */
  readonly qMinFrom: number;
  readonly qMaxFrom: number;
  readonly qMinTo: number;
  readonly qMaxTo: number;
  readonly cost?: Cost;
}

type Limit = Exclude<keyof DcLineData, 'cost'>;

export function dcLineElement(data: DcLineData, numerals: Numerals<DcLineData> = {}): LinkElement {
  return {
    id: data.id,
    asynchronous: true,
    build(context) {
      const output = (min: Limit, max: Limit): Output =>
        outputOf(context, writtenLimits(data[min], data[max], numerals[min], numerals[max]));
      const active = output('pMin', 'pMax');
      const p = context.contingency?.base('Pdc') ?? declareOutput(context, 'Pdc', active);
      const qFrom = declareOutput(context, 'Qdc_from', output('qMinFrom', 'qMaxFrom'));
      const qTo = declareOutput(context, 'Qdc_to', output('qMinTo', 'qMaxTo'));
      const [loss0, loss1] = [asWritten(data.loss0, numerals.loss0), asWritten(data.loss1, numerals.loss1)];
      const delivered = p.sub(p.mul(loss1)).sub(perUnit(context, loss0));
      return {
        from: p.sub(qFrom.mul(IMAGINARY_UNIT)),
        to: delivered.add(qTo.mul(IMAGINARY_UNIT)).neg(),
        cost: context.contingency
          ? 0
          : buildCost(context, data.cost, numerals.cost, { name: 'Pdc', value: p, ...active }),
      };
    },
  };
}
