import { doubleOf, plus, type Numeral, type Numerals } from '../../algebra/case-numeral.js';
import type { GridBranch, GridBus, GridNumerals } from '../../power/grid.js';
import type { Source } from '../../runtime/source.js';
import { switchedSusceptance } from '../psse/buses.js';
import { LaterSections } from '../psse/later-sections.js';
import { layoutOf } from '../psse/layout.js';
import { RawLines } from '../psse/lines.js';
import type { FileRecord } from '../psse/record.js';
import type { ScenarioBranch, ScenarioGenerator } from './scenario.js';

/** Equipment, in service or not, with the line that defines it. */
export interface Listed<Data> {
  readonly data: Data;
  readonly inService: boolean;
  readonly record: FileRecord;
}

type BusInProgress = { -readonly [Key in keyof GridBus]: GridBus[Key] };

const REFERENCE_TYPE = 3;
const LAYOUT = layoutOf(33);

export const unitKey = (bus: number, unit: string): string => `unit ${unit} at bus ${bus}`;
export const branchKey = (isTransformer: boolean, from: number, to: number, circuit: string): string =>
  `${isTransformer ? 'transformer' : 'line'} ${from}-${to} circuit ${circuit}`;

/** The network of `powersystem.raw`, a subset of PSS/E version 33. Keys are fit to stand in a message. */
export class RawFile {
  readonly baseMVA: number;
  readonly buses = new Map<number, BusInProgress>();
  readonly generators = new Map<string, Listed<ScenarioGenerator>>();
  readonly branches = new Map<string, Listed<ScenarioBranch>>();
  readonly numerals: GridNumerals;
  readonly warnings: readonly string[];
  private hasReference = false;

  constructor(source: Source) {
    const sections = new RawLines(source);
    this.baseMVA = sections.header.number(2, 'SBASE');
    if (this.baseMVA <= 0) throw sections.header.error(`SBASE must be positive, but is ${this.baseMVA}`);
    const version = sections.header.hint(3);
    if (version === 30 || version > LAYOUT.version) {
      throw sections.header.error(`a scenario has the layout of version ${LAYOUT.version}, but this is ${version}`);
    }
    const baseMVA = sections.header.hintNumeral(2);
    this.numerals = { baseMVA, buses: new Map(), generators: new Map(), branches: new Map(), dcLines: new Map() };
    for (const record of sections.records('bus')) this.addBus(record);
    if (this.buses.size === 0) throw sections.header.error('the file has no bus');
    for (const record of sections.records('load')) this.addLoad(record);
    for (const record of sections.records('fixed shunt')) this.addShunt(record);
    for (const record of sections.records('generator')) this.addGenerator(record);
    for (const record of sections.records('line')) this.addLine(record);
    for (const record of sections.records('transformer')) this.addTransformer(record, sections);
    const later = new LaterSections(sections, LAYOUT.version);
    for (const record of later.records('switchedShunts')) {
      this.addTo(this.busAt(record, 1), 'bs', switchedSusceptance(record, LAYOUT));
    }
    this.warnings = later.leftOut();
  }

  private addBus(record: FileRecord): void {
    const id = record.positiveInteger(1, 'bus number');
    if (this.buses.has(id)) throw record.error(`bus ${id} appears twice`);
    const [vMin, vMax] = record.limits(10, 'NVHI', 'NVLO');
    if (vMax < 0) throw record.error(`bus ${id} has a negative NVHI, ${vMax}`);
    const [vm, va] = [record.hint(8), record.hint(9)];
    // The model fixes no angle, so one reference serves only to choose the phase.
    const isReference = !this.hasReference && record.hint(4) === REFERENCE_TYPE && Number.isFinite(va);
    this.hasReference ||= isReference;
    this.buses.set(id, { id, isReference, pd: 0, qd: 0, gs: 0, bs: 0, vMin, vMax, vm, va });
    this.numerals.buses.set(id, numeralsAt(record, { va: 9, vMax: 10, vMin: 11 }));
  }

  private addLoad(record: FileRecord): void {
    const bus = this.busAt(record, 1);
    if (!record.isInService(3)) return;
    record.require(8, ['IP', 'IQ', 'YP', 'YQ'], 0, 'a voltage-dependent load');
    this.addTo(bus, 'pd', record.numeral(6, 'PL'));
    this.addTo(bus, 'qd', record.numeral(7, 'QL'));
  }

  private addShunt(record: FileRecord): void {
    const bus = this.busAt(record, 1);
    if (!record.isInService(3)) return;
    this.addTo(bus, 'gs', record.numeral(4, 'GL'));
    this.addTo(bus, 'bs', record.numeral(5, 'BL'));
  }

  private addTo(bus: BusInProgress, field: 'pd' | 'qd' | 'gs' | 'bs', amount: Numeral): void {
    const numerals = this.numerals.buses.get(bus.id)!;
    const total = plus(numerals[field] ?? 0, amount);
    this.numerals.buses.set(bus.id, { ...numerals, [field]: total });
    bus[field] = doubleOf(total);
  }

  private addGenerator(record: FileRecord): void {
    const bus = this.busAt(record, 1).id;
    const inService = record.isInService(15);
    const [qMin, qMax] = inService ? record.limits(5, 'QT', 'QB') : [0, 0];
    const [pMin, pMax] = inService ? record.limits(17, 'PT', 'PB') : [0, 0];
    const identity = { id: this.generators.size + 1, bus, unit: record.spelling(2, 'unit id') };
    const data = { ...identity, pMin, pMax, qMin, qMax, pg: record.hint(3), qg: record.hint(4), participation: 0 };
    this.numerals.generators.set(data.id, numeralsAt(record, { qMax: 5, qMin: 6, pMax: 17, pMin: 18 }));
    list(this.generators, unitKey(bus, record.id(2, 'unit id')), { data, inService, record });
  }

  private addLine(record: FileRecord): void {
    const inService = record.isInService(14);
    if (inService) record.require(10, ['GI', 'BI', 'GJ', 'BJ'], 0, "a shunt at a line's end");
    const electrical = {
      ...impedance(record, 4),
      b: record.number(6, 'B'),
      rating: rating(record, 7, inService),
    };
    this.addBranch(record, false, inService, electrical, numeralsAt(record, { r: 4, x: 5, b: 6, rating: 7 }));
  }

  private addTransformer(record: FileRecord, sections: RawLines): void {
    record.require(3, ['K'], 0, 'a transformer with three windings');
    const inService = record.isInService(12);
    const [series, primary, secondary] = [2, 3, 4].map(() => sections.next('transformer'));
    const ratio = primary.number(1, 'WINDV1');
    if (inService) {
      record.require(5, ['CW', 'CZ', 'CM'], 1, 'transformer data that is not per unit on SBASE');
      record.require(8, ['MAG1', 'MAG2'], 0, 'a magnetising admittance');
      secondary.require(1, ['WINDV2'], 1, 'a ratio on the second winding');
      if (ratio <= 0) throw primary.error(`WINDV1 must be positive, but is ${ratio}`);
    }
    const tap = { ratio, shift: primary.number(3, 'ANG1'), rating: rating(primary, 4, inService) };
    const numerals = {
      ...numeralsAt(series, { r: 1, x: 2 }),
      ...numeralsAt(primary, { ratio: 1, shift: 3, rating: 4 }),
    };
    this.addBranch(record, true, inService, { ...impedance(series, 1), ...tap }, numerals);
  }

  private addBranch(
    record: FileRecord,
    isTransformer: boolean,
    inService: boolean,
    electrical: Impedance,
    numerals: Numerals<GridBranch>,
  ): void {
    const [from, to] = [this.busAt(record, 1).id, this.busAt(record, 2).id];
    const position = isTransformer ? 4 : 3;
    const circuit = record.spelling(position, 'circuit id');
    const data = { id: this.branches.size + 1, from, to, circuit, isTransformer, ...electrical };
    this.numerals.branches.set(data.id, numerals);
    list(this.branches, branchKey(isTransformer, from, to, record.id(position, 'circuit id')), {
      data,
      inService,
      record,
    });
  }

  private busAt(record: FileRecord, position: number): BusInProgress {
    const id = record.busNumber(position);
    const bus = this.buses.get(id);
    if (bus === undefined) throw record.error(`bus ${id} does not exist`);
    return bus;
  }
}

function list<Data>(known: Map<string, Listed<Data>>, key: string, listed: Listed<Data>): void {
  const earlier = known.get(key);
  if (earlier !== undefined) throw listed.record.error(`${key} is on line ${earlier.record.line} already`);
  known.set(key, listed);
}

/** What the record has at these positions. */
function numeralsAt<Field extends string>(
  record: FileRecord,
  positions: Record<Field, number>,
): Record<Field, Numeral> {
  const numerals = Object.entries<number>(positions).map(([field, position]) => [field, record.hintNumeral(position)]);
  return Object.fromEntries(numerals);
}

type Impedance = Pick<ScenarioBranch, 'r' | 'x'>;

function impedance(record: FileRecord, position: number): Impedance {
  return { r: record.number(position, 'R'), x: record.number(position + 1, 'X') };
}

/** As in PSS/E, 0 is no limit. */
function rating(record: FileRecord, position: number, inService: boolean): number {
  const value = record.number(position, 'rating A');
  if (inService && value < 0) throw record.error(`rating A must not be negative, but is ${value}`);
  return value || Infinity;
}
