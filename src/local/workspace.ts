import { symbolOf } from '../algebra/monomial.js';
import { variablesOf } from '../algebra/terms.js';
import type { Helpers } from '../linalg/team.js';
import { rowValue, type Model } from '../problem/model.js';
import { phaseGroups, type PhaseGroup } from '../problem/phase.js';
import { constraintsOf, type Sides } from './program/constraint.js';
import { Coordinates, type Form } from './program/coordinates.js';
import type { Formulation } from './program/presolve.js';
import { Program } from './program/program.js';
import { withRoomForQuotients } from './quotient-room.js';

/** Further bounds on real variables, by variable: how the mixed-integer method fixes and branches. */
export type VariableRanges = ReadonlyMap<number, Sides>;

export const NO_RANGES: VariableRanges = new Map();

const workspaces = new WeakMap<Model, Workspace>();

/** Frees what was worked out about a model, and the WebAssembly memory with it. */
export const forgetModel = (model: Model): void => void workspaces.delete(model);

/** What the local solver has worked out about one model. It is kept until the model dies or is forgotten. */
export class Workspace {
  readonly phaseGroups: readonly PhaseGroup[];
  /** The model with its binaries and integers made real. */
  readonly relaxed: Model;
  /** The number of terms, which the time of an iteration follows. */
  readonly size: number;
  /** The forms that differ for this model, the more promising first. */
  readonly forms: readonly Form[];
  private readonly formulations = new Map<Form, Formulation>();
  private readonly programs = new Map<Form, Program>();

  static of(model: Model, helpers?: Helpers): Workspace {
    if (!workspaces.has(model)) workspaces.set(model, new Workspace(model, helpers));
    return workspaces.get(model)!;
  }

  private constructor(
    readonly model: Model,
    private readonly helpers?: Helpers,
  ) {
    this.phaseGroups = phaseGroups(model);
    this.relaxed = { ...model, kinds: model.kinds.map((kind) => (kind === 'complex' ? kind : 'real')) };
    this.size = model.rows.reduce((sum, { body }) => sum + body.length, model.objective.length);
    this.forms = formsOf(model);
  }

  /** Only the program without limits is kept: there can be very many others. */
  program(form: Form, limits: VariableRanges): Program {
    if (limits.size > 0) return this.compile(form, limits);
    if (!this.programs.has(form)) this.programs.set(form, this.compile(form, limits));
    return this.programs.get(form)!;
  }

  private compile(form: Form, limits: VariableRanges): Program {
    const formulation = this.formulation(form);
    const { parts } = formulation.coordinates;
    const byCoordinate = new Map(Array.from(limits, ([variable, interval]) => [parts[variable][0], interval]));
    // A free phase makes the Newton matrix singular, so one variable of the group is held on the real axis.
    for (const { variables, references } of this.phaseGroups) {
      if (references.length === 0) byCoordinate.set(parts[variables[0]][1], { lower: 0, upper: 0 });
    }
    // Each program would start threads of its own, so only one that is kept has any.
    return new Program(formulation, byCoordinate, limits.size === 0 ? this.helpers : undefined);
  }

  private formulation(form: Form): Formulation {
    if (!this.formulations.has(form)) {
      const model = withRoomForQuotients(this.model);
      const coordinates = new Coordinates(model.kinds, form);
      const objective = coordinates.realPart(coordinates.convert(model.objective));
      this.formulations.set(form, { model, coordinates, objective, constraints: constraintsOf(model, coordinates) });
    }
    return this.formulations.get(form)!;
  }
}

/** A product of more complex variables than this has too many terms in rectangular form. */
const MOST_RECTANGULAR_FACTORS = 12;

/** The polar form is singular at 0, so it comes first only if most complex variables are kept from there. */
function formsOf(model: Model): Form[] {
  const isComplex = (variable: number): boolean => model.kinds[variable] === 'complex';
  const complexCount = model.kinds.filter((kind) => kind === 'complex').length;
  if (complexCount === 0) return ['rectangular'];

  const isLong = ({ monomial }: Model['objective'][number]): boolean =>
    monomial.length > MOST_RECTANGULAR_FACTORS &&
    variablesOf([{ monomial, re: 1, im: 0 }]).filter(isComplex).length > MOST_RECTANGULAR_FACTORS;
  if (model.objective.some(isLong) || model.rows.some(({ body }) => body.some(isLong))) return ['polar'];

  const origin = new Float64Array(symbolOf(model.kinds.length));
  const nonzero = new Set<number>();
  for (const row of model.rows.filter(({ body }) => body.length <= 2)) {
    const value = rowValue(row, origin);
    const variables = value < row.lower || value > row.upper ? variablesOf(row.body) : [];
    if (variables.length === 1 && isComplex(variables[0])) nonzero.add(variables[0]);
  }
  return 2 * nonzero.size > complexCount ? ['polar', 'rectangular'] : ['rectangular', 'polar'];
}
