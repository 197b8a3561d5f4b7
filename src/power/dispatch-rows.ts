// Whether the rows of a solution are those of this network.
import { errorIn, type Placed } from '../problem/given.js';
import type { BusRow, Dispatch, UnitRow } from './dispatch.js';
import type { NetworkLayout } from './layout.js';
import { listed } from './wording.js';

const ANOTHER = 'is the solution for another network?';

/** The rows of what is in service, each once. A dispatch may leave out all buses, but not some. */
export function rowsInService(
  layout: NetworkLayout,
  dispatch: Dispatch,
): { units: (UnitRow & { bus: number })[]; buses: BusRow[] } {
  const known = layout.storedDispatch?.();
  const [units, buses] = [byId(dispatch.units, 'unit'), byId(dispatch.buses, 'bus')];
  const knownBuses = new Set((known ?? layout).buses.map(({ id }) => id));
  const unitBuses = new Map((known?.units ?? layout.generators).map(({ id, bus }) => [id, bus]));
  const running = new Set(layout.generators.map(({ id }) => id));
  if (units.size === 0 && running.size > 0) {
    throw errorIn({ file: dispatch.buses[0]?.file }, "the solution has no table of units, with each one's pg");
  }
  const stranger = dispatch.buses.find(({ id }) => !knownBuses.has(id));
  if (stranger) throw errorIn(stranger, `the case has no bus ${stranger.id}: ${ANOTHER}`);
  for (const unit of dispatch.units) {
    const { id, bus } = unit;
    if (!unitBuses.has(id)) {
      const hint = id === 0 ? 'units count from 1' : ANOTHER;
      throw errorIn(unit, `the case has no unit ${id}: it has ${unitBuses.size} units; ${hint}`);
    }
    if (bus !== undefined && bus !== unitBuses.get(id)) {
      throw errorIn(unit, `unit ${id} is at bus ${bus} here, but at bus ${unitBuses.get(id)} in the case: ${ANOTHER}`);
    }
  }
  const idle = dispatch.units.find(({ id, pg, qg }) => !running.has(id) && (pg?.value || qg?.value));
  if (idle) throw errorIn(idle, `unit ${idle.id} has an output, but is out of service in the case`);
  const off = dispatch.units.find(({ id, pg }) => running.has(id) && pg === undefined);
  if (off) throw errorIn(off, `unit ${off.id} is out of service or has no pg here, but is in service in the case`);
  requireAll(layout.generators, units, 'unit', 'units');
  if (buses.size > 0) requireAll(layout.buses, buses, 'bus', 'buses');
  return {
    units: layout.generators.map(({ id, bus }) => ({ ...units.get(id)!, bus })),
    buses: layout.buses.flatMap(({ id }) => buses.get(id) ?? []),
  };
}

function byId<Row extends Placed & { id: number }>(rows: readonly Row[], noun: string): Map<number, Row> {
  const found = new Map<number, Row>();
  for (const row of rows) {
    const first = found.get(row.id);
    if (first !== undefined) {
      const place = first.line === undefined ? '' : `; the first is at ${first.file}:${first.line}`;
      throw errorIn(row, `the row of ${noun} ${row.id} is repeated${place}`);
    }
    found.set(row.id, row);
  }
  return found;
}

function requireAll(wanted: readonly { id: number }[], rows: Map<number, Placed>, one: string, many: string): void {
  const missing = wanted.map(({ id }) => id).filter((id) => !rows.has(id));
  if (missing.length === 0) return;
  const [{ file }] = rows.values();
  const cause = missing.length === 1 ? 'the row of' : 'the rows of';
  const hint = missing.length === 1 ? 'is missing' : `are missing: ${ANOTHER}`;
  throw errorIn({ file }, `${cause} ${listed(one, many, missing)} ${hint}`);
}

/** The first bus whose load in the solution is not the case's. */
export function changedLoad(layout: NetworkLayout, { buses }: Dispatch): string | undefined {
  const loads = new Map(layout.storedDispatch?.().buses.map(({ id, pd }) => [id, pd!]));
  const changed = buses.find(({ id, pd }) => Math.abs(pd! - loads.get(id)!) > 0.005 + 1e-6 * Math.abs(pd!));
  return (
    changed && `bus ${changed.id} has a load of ${changed.pd} MW in it, but ${loads.get(changed.id)} MW in the case`
  );
}
