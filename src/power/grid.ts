import { asWritten, type Numeral, type Numerals } from '../algebra/case-numeral.js';
import { isZero } from '../algebra/written.js';
import type { NetworkElement } from './element.js';
import { hasWideAngleLimit } from './elements/angle-limits.js';
import { dcLineElement, type DcLineData } from './elements/dc-line.js';
import { Generator, type GeneratorData } from './elements/generator.js';
import { lineElement, type LineData } from './elements/line.js';
import { loadElement, shuntElement, voltageElement } from './elements/passive.js';
import { LEAST_SHIFT_TO_FOLLOW } from './islands.js';
import { Network } from './network.js';
import { unwrap } from './phasor.js';
import { listed } from './wording.js';

/** The equipment in service, as case files tabulate it: MW, MVAr, per-unit voltages and impedances, degrees. */
export interface Grid {
  readonly baseMVA: number;
  readonly buses: readonly GridBus[];
  readonly generators: readonly GridGenerator[];
  readonly branches: readonly GridBranch[];
  readonly dcLines?: readonly GridDcLine[];
  /** @internal */
  readonly numerals?: GridNumerals;
}

/** @internal What a file wrote for a grid's numbers, by the ids. Each counts only while its entry is unchanged. */
export interface GridNumerals {
  readonly baseMVA: Numeral;
  readonly buses: Map<number, Numerals<GridBus>>;
  readonly generators: Map<number, Numerals<GridGenerator>>;
  readonly branches: Map<number, Numerals<GridBranch>>;
  readonly dcLines: Map<number, Numerals<GridDcLine>>;
}

export interface GridBus {
  readonly id: number;
  readonly isReference: boolean;
  readonly pd: number;
  readonly qd: number;
  readonly gs: number;
  readonly bs: number;
  readonly vMin: number;
  readonly vMax: number;
  /** The stored state. It may be nonsense, but for the angle of a reference. */
  readonly vm: number;
  readonly va: number;
}

export interface GridGenerator extends GeneratorData {
  readonly id: number;
  readonly bus: number;
  /** The stored state. */
  readonly pg: number;
  readonly qg: number;
}

interface Ends {
  readonly id: number;
  readonly from: number;
  readonly to: number;
}

export type GridBranch = LineData & Ends;

export interface GridDcLine extends DcLineData, Ends {
  /** The stored state. */
  readonly pf: number;
  readonly qf: number;
  readonly qt: number;
}

export interface GridNetwork {
  readonly network: Network;
  /** By their ids. */
  readonly elements: Record<'generators' | 'branches', ReadonlyMap<number, NetworkElement>>;
  readonly notes: readonly string[];
}

/** No operating point has more degrees than this across a branch's impedance. */
const WIDEST_SANE_ANGLE = 80;
const SANE_MAGNITUDES = { least: 0.5, most: 1.5 };

export function buildNetwork(grid: Grid): GridNetwork {
  const network = new Network({ baseMVA: grid.baseMVA });
  const { numerals } = grid;
  network.baseNumeral = numerals?.baseMVA;
  const elements = { generators: new Map<number, NetworkElement>(), branches: new Map<number, NetworkElement>() };
  const startsFromStored = hasSaneVoltages(grid);
  for (const bus of grid.buses) addBus(network, bus, numerals?.buses.get(bus.id) ?? {}, startsFromStored);
  for (const unit of grid.generators) {
    const start = Number.isFinite(unit.pg + unit.qg) ? { p: unit.pg, q: unit.qg } : undefined;
    const element = new Generator({ ...unit, start }, numerals?.generators.get(unit.id));
    network.addBus(unit.bus, element);
    elements.generators.set(unit.id, element);
  }
  const highestVoltages = new Map(grid.buses.map(({ id, vMax }) => [id, vMax]));
  for (const branch of grid.branches) {
    const element = lineElement(branch, numerals?.branches.get(branch.id), highestVoltages.get(branch.from));
    network.addLink(branch.from, branch.to, element);
    elements.branches.set(branch.id, element);
  }
  for (const link of grid.dcLines ?? []) {
    network.addLink(link.from, link.to, dcLineElement(link, numerals?.dcLines.get(link.id)));
  }
  return { network, elements, notes: wideAngleNotes(grid) };
}

function addBus(network: Network, bus: GridBus, numerals: Numerals<GridBus>, startsFromStored: boolean): void {
  const { id, isReference, pd, qd, gs, bs, vMin, vMax, vm, va } = bus;
  const has = (field: 'pd' | 'qd' | 'gs' | 'bs'): boolean => bus[field] !== 0 || !isZero(asWritten(0, numerals[field]));
  const start = startsFromStored ? { magnitude: vm, angle: va } : undefined;
  network.addBus(id, voltageElement({ min: vMin, max: vMax, start }, { min: numerals.vMin, max: numerals.vMax }));
  if (has('pd') || has('qd')) network.addBus(id, loadElement({ p: pd, q: qd }, { p: numerals.pd, q: numerals.qd }));
  if (has('gs') || has('bs')) network.addBus(id, shuntElement({ g: gs, b: bs }, { g: numerals.gs, b: numerals.bs }));
  if (isReference) network.setReference(id, va).referenceNumerals.set(id, numerals.va);
  else network.storedAngles.set(id, Number.isFinite(va) ? va : 0);
}

function wideAngleNotes({ branches, numerals }: Grid): string[] {
  const rows = branches
    .filter((branch) => hasWideAngleLimit(branch, numerals?.branches.get(branch.id)))
    .map(({ id }) => id);
  if (rows.length === 0) return [];
  const consequence = 'so points obey them but the bound leaves them out: where one binds, a gap remains';
  return [`branch ${listed('row', 'rows', rows)}: the angle limits span more than 180 degrees, ${consequence}`];
}

/** Whether the stored voltages could be near an operating point, and so make a start. */
function hasSaneVoltages({ buses, branches }: Grid): boolean {
  const angles = new Map(buses.map(({ id, va }) => [id, va]));
  const isStrained = ({ from, to, shift = 0 }: GridBranch): boolean => {
    const across = Math.abs(unwrap(angles.get(from)! - angles.get(to)! - shift, 0));
    const turn = Math.abs(unwrap(shift, 0));
    const ignoresShift = turn >= LEAST_SHIFT_TO_FOLLOW && across > turn / 2;
    return across > WIDEST_SANE_ANGLE || ignoresShift;
  };
  const { least, most } = SANE_MAGNITUDES;
  return buses.every(({ vm, va }) => vm >= least && vm <= most && Number.isFinite(va)) && !branches.some(isStrained);
}
