import { toComplexValue, type Values } from '../../algebra/polynomial.js';
import type { GivenSolution } from '../../formats/solutions/solution.js';
import { readingsOf } from '../../power/dispatch-readings.js';
import type { NetworkLayout } from '../../power/layout.js';
import { layoutOf } from '../../power/results.js';
import { errorIn, roundingOf, type NamedValue, type Reading } from '../../problem/given.js';
import { isContinuous, type Model } from '../../problem/model.js';
import { statedVariables } from '../../problem/named.js';
import type { Problem } from '../../problem/problem.js';
import { describeValue, InputError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';
import { readingsOfQuotients } from './quotients.js';

/** Per unit: the most by which a result's point and its tables may differ, beyond their digits. */
const AGREEMENT = 1e-6;

export function solutionOfValues(point: Values): GivenSolution {
  const values = Object.entries(point).map(([name, value]): NamedValue => {
    const { re, im } =
      typeof value === 'number' || typeof value?.re === 'number' ? toComplexValue(value) : { re: NaN, im: 0 };
    if (Number.isFinite(re + im)) return { name, re: { value: re }, im: { value: im } };
    const found = typeof value === 'number' ? value : describeValue(value);
    throw new InputError(`the value of ${name} must be a finite number or { re, im }, but got ${found}`);
  });
  return { values };
}

/** What came with the problem, in its file. */
export function storedSolutionOf(problem: Problem): GivenSolution | undefined {
  const dispatch = layoutOf(problem)?.storedDispatch?.();
  if (problem.storedPoint === undefined) return dispatch && { dispatch };
  return { ...solutionOfValues(problem.storedPoint), dispatch: dispatch?.isUnsolved ? undefined : dispatch };
}

/** The readings of a solution, which must be one of this problem. */
export function readingsFor(model: Model, layout: NetworkLayout | undefined, solution: GivenSolution): Reading[] {
  const { dispatch, values = [] } = solution;
  if (dispatch === undefined || (layout === undefined && values.length > 0)) return named(model, layout, values);
  if (layout === undefined) {
    const reason = 'this is the dispatch of a network, but the problem is none: give its values as name,value';
    throw errorIn({ file: [...dispatch.units, ...dispatch.buses][0]?.file }, reason);
  }
  const readings = readingsOf(layout, dispatch);
  const byName = new Map(values.map((value) => [value.name, value]));
  for (const reading of readings) refuseDisagreement(reading, byName.get(reading.variable));
  // The point may know more than the tables: the state after each outage, say.
  for (const { variable } of readings) byName.delete(variable);
  const others = model.names.flatMap((name) => (isCostLevel(layout, name) ? [] : (byName.get(name) ?? [])));
  return [...readings, ...readingsByName(model, others)];
}

function refuseDisagreement({ variable, part, value, radius }: Reading, other: NamedValue | undefined): void {
  if (other === undefined) return;
  const [re, im] = [other.re.value, other.im?.value ?? 0];
  const own = part === 'abs' ? Math.hypot(re, im) : re;
  // Tables may use another reference angle, so angles are left to the balances.
  if (part === 'arg' || Math.abs(own - value) <= radius + AGREEMENT) return;
  throw errorIn(other, `the point and the tables disagree on ${variable}: ${own} and ${value} per unit; remove one`);
}

const isCostLevel = (layout: NetworkLayout | undefined, name: string): boolean =>
  layout?.attributions.variables.get(name)?.role.startsWith('cost_') ?? false;

function named(model: Model, layout: NetworkLayout | undefined, values: readonly NamedValue[]): Reading[] {
  const stated = statedVariables(model).map((variable) => model.names[variable]);
  const [known, seen] = [new Set(stated), new Set<string>()];
  for (const value of values) {
    const name = quoted(value.name);
    if (!known.has(value.name))
      throw errorIn(value, `the problem has no variable ${name}: is the solution for another problem?`);
    if (seen.has(value.name)) throw errorIn(value, `the value of ${name} is repeated`);
    seen.add(value.name);
  }
  const follows = (name: string): boolean =>
    isCostLevel(layout, name) || layout?.attributions.variables.get(name)?.label !== undefined;
  const missing = stated.filter((name) => !seen.has(name) && !follows(name));
  if (missing.length > 0) {
    const more = missing.length > 1 ? `, and so are those of ${missing.length - 1} more` : '';
    throw errorIn({ file: values[0]?.file }, `the value of ${quoted(missing[0])} is missing${more}`);
  }
  const readings = readingsByName(model, values);
  return [...readings, ...readingsOfQuotients(model, readings)];
}

function readingsByName({ names, kinds, units }: Model, values: readonly NamedValue[]): Reading[] {
  const kindOf = new Map(names.map((name, variable) => [name, kinds[variable]]));
  const column = values.flatMap(({ name, re, im }) => (isContinuous(kindOf.get(name)!) ? [re, im ?? re] : []));
  // Numbers such as 1 and 0.5 are meant as they stand.
  const isRounded = column.some(({ value, text = String(value) }) => /\.\d\d|e-|\d{3}\.\d/i.test(text));
  const radiusAt = roundingOf(column, { decimals: isRounded ? 0 : 9, digits: 4 });
  const unitOf = new Map(names.map((name, variable) => [name, units?.variables[variable] ?? 1]));
  return values.flatMap((entry) => {
    // Nine decimals are not exact enough for a variable whose whole range is as small.
    const share = isRounded ? 1 : Math.min(1, unitOf.get(entry.name) ?? 1);
    const reading = (part: 're' | 'im', value: number): Reading => ({
      variable: entry.name,
      part,
      value,
      radius: share * radiusAt(value),
    });
    const [re, im, kind] = [entry.re.value, entry.im?.value ?? 0, kindOf.get(entry.name)];
    if (kind === 'complex') return [reading('re', re), reading('im', im)];
    if (im !== 0) throw errorIn(entry, `the variable ${quoted(entry.name)} is ${kind}, but has an imaginary part here`);
    return reading('re', re);
  });
}
