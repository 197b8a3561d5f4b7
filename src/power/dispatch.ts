import type { Placed, Printed } from '../problem/given.js';

/** An operating point as another program gave it. Only the units' active outputs must be there. */
export interface Dispatch {
  readonly units: readonly UnitRow[];
  readonly buses: readonly BusRow[];
  readonly dcLines?: readonly DcLineRow[];
  /** Set where powers are per unit: their base in MVA, or `case` for the case's own. Otherwise MW and MVAr. */
  readonly base?: number | 'case';
  readonly angles: 'degrees' | 'radians';
  /** From a case with flat voltages, whose Pg and Vg may be mere placeholders. */
  readonly isUnsolved?: boolean;
}

export interface UnitRow extends Placed {
  /** The row of the case's `gen` table, from 1. */
  readonly id: number;
  readonly bus?: number;
  /** Absent for a unit that the solution has out of service. */
  readonly pg?: Printed;
  readonly qg?: Printed;
  readonly vg?: Printed;
}

export interface BusRow extends Placed {
  readonly id: number;
  readonly vm?: Printed;
  readonly va?: Printed;
  /** The load in MW for which it was solved. */
  readonly pd?: number;
}

export interface DcLineRow extends Placed {
  readonly id: number;
  readonly pf: Printed;
  readonly qf?: Printed;
  readonly qt?: Printed;
}
