import type { Numeral } from '../algebra/case-numeral.js';
import type { Operand, Polynomial, Relation, Scalar } from '../algebra/polynomial.js';
import type { Longhand } from '../problem/problem.js';

/** The limits of one quantity; a side that is left out or infinite is no limit. */
export interface Limits {
  readonly lower?: number;
  readonly upper?: number;
}

export interface VariableOptions extends Limits {
  readonly start?: number;
}

export interface ElementConstraintOptions {
  readonly localOnly?: boolean;
  /** @internal It models a cost curve or a switching rule, so a report does not list it as a limit. */
  readonly isAuxiliary?: boolean;
}

/**
 * What an element builds with, in one copy of the network. A name given here is completed with the element's id and
 * the copy's label: `Pg` becomes `Pg_3` or `Pg_3_t2`.
 */
export interface ElementContext {
  /** Divide MW, MVAr and MVA by it for per unit. */
  readonly baseMVA: number;
  /** @internal */
  readonly baseNumeral?: Numeral;
  /** Of this copy: a period or a contingency, say. */
  readonly label: string | undefined;
  /** Set in a copy that stands for the network after an outage. */
  readonly contingency: ContingencyContext | undefined;
  /** Limits become the constraint `limit_NAME`. */
  real(name: string, options?: VariableOptions): Polynomial;
  integer(name: string, options: VariableOptions): Polynomial;
  binary(name: string): Polynomial;
  complex(name: string): Polynomial;
  subjectTo(name: string, relation: Relation, options?: ElementConstraintOptions): void;
  startAt(variable: Polynomial, value: Scalar): void;
  /** @internal Limits, in degrees, on the true difference of two voltages' angles. */
  limitPhase?(name: string, from: Polynomial, to: Polynomial, limits: Required<Limits>): void;
  /** @internal Says how the element's constraints read without the variables that only serve the solvers. */
  shorthand?(writeOut: () => Longhand): void;
}

export interface ContingencyContext {
  /** The element's own variable before the outage. */
  base(name: string): Polynomial;
  /** The active power that the element is asked to add, per unit; 0 without `participation`. */
  readonly recovery: Polynomial;
}

/** Something at a bus: a load, a generator, the limits of its voltage. */
export interface BusElement {
  /** Tells it from elements that use the same names. By default, the bus number. */
  readonly id?: number | string;
  /** Its share in restoring the balance after an outage, and the most MW by which its output can change. */
  readonly participation?: {
    readonly factor: number;
    readonly range: number;
    /** @internal What a file wrote for the factor. */
    readonly numeral?: Numeral;
  };
  /** Called once for each copy of the network. */
  build(context: ElementContext, voltage: Polynomial): BusContribution;
}

export interface BusContribution {
  /** Complex power into the bus, per unit. */
  readonly injection?: Operand;
  readonly cost?: Operand;
  /** Limits that the element has put on the voltage's magnitude, per unit. */
  readonly voltageLimits?: Required<Limits>;
  /** Set by an element that holds the bus's voltage after an outage, until this output reaches a limit. */
  readonly regulation?: Regulation;
}

export interface Regulation extends Required<Limits> {
  /** Per unit, like its limits. */
  readonly reactivePower: Polynomial;
}

/** Something between two buses: a line, a transformer, a converter. */
export interface LinkElement {
  /** Tells it from elements that use the same names. By default, `FROM_TO`. */
  readonly id?: number | string;
  /** Set if it leaves the phases of its ends independent, as a DC line does. */
  readonly asynchronous?: boolean;
  /** The degrees by which the from end leads when no current flows. */
  readonly shift?: number;
  /** Called once for each copy of the network. */
  build(context: ElementContext, from: Polynomial, to: Polynomial): LinkContribution;
}

export interface LinkContribution {
  /** Complex power into the link at each end, per unit. */
  readonly from?: Operand;
  readonly to?: Operand;
  readonly cost?: Operand;
}

export type NetworkElement = BusElement | LinkElement;
