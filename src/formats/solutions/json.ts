// The results of PowerModels and of polycert.
import type { Dispatch } from '../../power/dispatch.js';
import type { NamedValue, Printed } from '../../problem/given.js';
import { JsonValue } from '../json.js';
import type { GivenSolution, SolutionReader } from './solution.js';

export const readJsonSolution: SolutionReader = async (path, files) => {
  const source = await files.source(path);
  const root = JsonValue.parse({ ...source, text: withNulls(source.text) });
  const keys = root.object();
  if ('solution' in keys) return { dispatch: powerModels(root.required('solution'), path) };
  if ('gen' in keys) return { dispatch: powerModels(root, path) };
  if ('point' in keys || 'generators' in keys) return ownResult(root, path);
  const isValue = (value: unknown): boolean => typeof value === 'number' || Object.hasOwn(Object(value), 're');
  if (Object.values(keys).some(isValue)) return { values: namedValues(root, path) };
  throw root.error('not a solution: expected the result of PowerModels or of polycert, or values by name');
};

/** Python writes NaN and Infinity, which JSON lacks, where Julia writes null: in a result's `objective_lb`, say. */
const withNulls = (text: string): string =>
  text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\bNaN\b|-?\bInfinity\b/g, (token) => (token[0] === '"' ? token : 'null'));

function numberAt(holder: JsonValue, key: string): Printed | undefined {
  const member = holder.optional(key);
  return member && { value: member.number() };
}

/** Per unit and radians, unless `per_unit` is false. */
function powerModels(solution: JsonValue, file: string): Dispatch {
  if (solution.optional('nw')) throw solution.error('this is a result for several networks; give one of them');
  const rowsOf = (table: JsonValue | undefined): { id: number; row: JsonValue }[] =>
    Object.keys(table?.object() ?? {}).map((key) => {
      const row = table!.required(key);
      if (!/^\d+$/.test(key)) throw row.error('expected a whole number as the key');
      return { id: Number(key), row };
    });
  const isPerUnit = solution.optional('per_unit')?.value !== false;
  return {
    base: isPerUnit ? (solution.optional('baseMVA')?.number() ?? 'case') : undefined,
    angles: isPerUnit ? 'radians' : 'degrees',
    units: rowsOf(solution.required('gen')).map(({ id, row }) => {
      if (row.optional('gen_status')?.value === 0) return { id, file };
      const [pg, bus] = [{ value: row.required('pg').number() }, row.optional('gen_bus')?.number()];
      return { id, file, bus, pg, qg: numberAt(row, 'qg') };
    }),
    buses: rowsOf(solution.optional('bus')).map(({ id, row }) => ({ id, file, ...voltageOf(row) })),
    // Its reactive powers flow into the line; a case's flow into the buses.
    dcLines: rowsOf(solution.optional('dcline')).map(({ id, row }) => {
      const [qf, qt] = ['qf', 'qt'].map((key) => numberAt(row, key)).map((q) => q && { value: -q.value });
      return { id, file, pf: { value: row.required('pf').number() }, qf, qt };
    }),
  };
}

/** The polar form has `vm` and `va`, the rectangular `vr` and `vi`. */
function voltageOf(bus: JsonValue): { vm?: Printed; va?: Printed } {
  if (bus.optional('vr') === undefined) return { vm: numberAt(bus, 'vm'), va: numberAt(bus, 'va') };
  const [re, im] = [bus.required('vr').number(), bus.required('vi').number()];
  return { vm: { value: Math.hypot(re, im) }, va: { value: Math.atan2(im, re) } };
}

function ownResult(result: JsonValue, file: string): GivenSolution {
  const [point, generators] = [result.optional('point'), result.optional('generators')];
  if (point === undefined && generators === undefined) throw result.error('the result holds no point');
  const values = point && namedValues(point, file);
  if (generators === undefined) return { values };
  const units = generators.list().map((unit) => {
    const [id, pg] = [unit.required('row').number(), { value: unit.required('pg').number() }];
    return { id, file, bus: unit.optional('bus')?.number(), pg, qg: numberAt(unit, 'qg') };
  });
  const buses = (result.optional('buses')?.list() ?? []).map((bus) => ({
    id: bus.required('id').number(),
    file,
    ...voltageOf(bus),
  }));
  return { values, dispatch: { units, buses, angles: 'degrees' } };
}

function namedValues(point: JsonValue, file: string): NamedValue[] {
  return Object.keys(point.object()).map((name) => {
    const entry = point.required(name);
    if (typeof entry.value !== 'object') return { name, file, re: { value: entry.number() } };
    return { name, file, re: { value: entry.required('re').number() }, im: numberAt(entry, 'im') };
  });
}
