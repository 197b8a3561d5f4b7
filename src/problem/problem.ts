import { symbolOf, variableOf } from '../algebra/monomial.js';
import { Polynomial, toComplexValue, type Operand, type Relation, type Scalar } from '../algebra/polynomial.js';
import type { ComplexValue } from '../algebra/terms.js';
import { areSame, fromDouble } from '../algebra/written.js';
import { describeValue, InputError } from '../runtime/errors.js';
import type { NamedSolution, SolutionView } from './view.js';
import type { PhaseLimit } from './winding.js';

export interface ConstraintOptions {
  /** Points must obey the constraint, but no bound may assume it: a reference angle, say. */
  readonly localOnly?: boolean;
  /** `certify` may leave a group out of its relaxation until it binds: the constraints of one contingency, say. */
  readonly group?: string;
}

export type Constraint = Relation & ConstraintOptions & { readonly name: string };

/** Another statement of some of a problem's constraints, which has the same feasible points. */
export interface Longhand {
  /** Variables, each with the polynomial in other variables that it equals at every feasible point. */
  readonly values?: readonly (readonly [variable: Polynomial, value: Polynomial])[];
  /** What takes the place of a constraint, by name; null for one that holds by the values alone. */
  readonly constraints: Readonly<Record<string, Relation | null>>;
}

const TINY_PART_REMARKS = {
  ignored: 'An objective or inequality with a tiny imaginary part means its real part.',
  dropped: 'Imaginary parts as tiny as rounding are left unconstrained: bound im(...) if they are meant.',
  kept: 'Tiny imaginary parts are constrained as written: write re(...) if they are only rounding.',
};

/** A polynomial optimisation problem. Its methods change it and return it, so calls can be chained. */
export class Problem {
  objective = Polynomial.from(0);
  sense: 'minimize' | 'maximize' = 'minimize';
  /** Remarks of whoever built the problem, which every result repeats. */
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  /** @internal Variables in the order that results list them, before any that were not declared. */
  readonly declared: number[] = [];
  /** @internal */
  readonly starts = new Map<number, ComplexValue>();
  /** @internal */
  readonly phaseLimits: PhaseLimit[] = [];
  /** @internal Each is written out only when it is asked for. */
  readonly shorthands: (() => Longhand)[] = [];
  /** @internal */
  view: ((solution: NamedSolution) => SolutionView) | undefined;
  /** @internal Another solver's answer, found in the input: results say how far it is from the bound. */
  storedPoint: Readonly<Record<string, Scalar>> | undefined;

  private readonly constraintsByName = new Map<string, Constraint>();

  get constraints(): readonly Constraint[] {
    return [...this.constraintsByName.values()];
  }

  minimize(objective: Operand): this {
    return this.setObjective('minimize', Polynomial.from(objective));
  }

  maximize(objective: Operand): this {
    return this.setObjective('maximize', Polynomial.from(objective));
  }

  /** Adds a constraint. One without a name is called c1, c2, ... after its place. */
  subjectTo(name: string, relation: Relation, options?: ConstraintOptions): this;
  subjectTo(relation: Relation): this;
  subjectTo(first: string | Relation, second?: Relation, options?: ConstraintOptions): this {
    const name = typeof first === 'string' ? first : this.unusedName();
    const relation = typeof first === 'string' ? second : first;
    if (!(relation?.body instanceof Polynomial)) {
      throw new InputError(`constraint ${name}: expected a relation such as p.eq(0), p.le(1) or p.abs().le(1)`);
    }
    if (this.constraintsByName.has(name)) throw new InputError(`two constraints are named ${name}`);
    checkBounds(name, relation);
    const { kind, body, lower, upper, written, tinyImaginaryPart } = relation;
    if (tinyImaginaryPart !== undefined) this.reportTinyPart(tinyImaginaryPart, `constraint ${name}`);
    const constraint = {
      kind,
      body,
      lower,
      upper,
      written,
      name,
      localOnly: options?.localOnly,
      group: options?.group,
    };
    if (relation.kind === 'psd') Object.assign(constraint, { entries: relation.entries });
    this.constraintsByName.set(name, constraint as Constraint);
    return this;
  }

  /** Makes variables part of the problem, in this order, even if nothing mentions them. */
  declare(variables: Iterable<Polynomial>): this {
    for (const variable of variables) this.declared.push(numberOf(variable));
    return this;
  }

  /** Suggests a value from which the local solver may start. */
  startAt(variable: Polynomial, value: Scalar): this {
    this.starts.set(numberOf(variable), toComplexValue(value));
    return this;
  }

  /** @internal Limits the true difference of two variables' phases. Other polynomials have no phase of their own. */
  limitPhase(from: Polynomial, to: Polynomial, { name, lower, upper, group }: Omit<PhaseLimit, 'from' | 'to'>): void {
    const ends = [variableIn(from), variableIn(to)];
    if (ends[0] >= 0 && ends[1] >= 0) this.phaseLimits.push({ name, from: ends[0], to: ends[1], lower, upper, group });
  }

  /** @internal A problem that later changes to this one do not reach. Polynomials never change, so they are shared. */
  copy(): Problem {
    return Object.assign(new Problem(), this, {
      notes: [...this.notes],
      warnings: [...this.warnings],
      declared: [...this.declared],
      phaseLimits: [...this.phaseLimits],
      shorthands: [...this.shorthands],
      starts: new Map(this.starts),
      constraintsByName: new Map(this.constraintsByName),
    });
  }

  /** @internal A copy with no constraints, that does not declare these variables. */
  emptied(variables: ReadonlySet<number>): Problem {
    return Object.assign(this.copy(), {
      declared: this.declared.filter((variable) => !variables.has(variable)),
      shorthands: [],
      starts: new Map([...this.starts].filter(([variable]) => !variables.has(variable))),
      constraintsByName: new Map(),
    });
  }

  private setObjective(sense: Problem['sense'], objective: Polynomial): this {
    if (!objective.isRealValued) {
      throw new InputError('the objective is not real-valued: take its re() or im(), or abs2() in place of abs()');
    }
    if (!objective.isExactlyReal) this.reportTinyPart('ignored', 'the objective');
    this.sense = sense;
    this.objective = objective;
    return this;
  }

  /** Each remark is made once, as a generated problem may give cause for thousands. */
  private reportTinyPart(fate: keyof typeof TINY_PART_REMARKS, owner: string): void {
    const [remark, remarks] = [TINY_PART_REMARKS[fate], fate === 'ignored' ? this.notes : this.warnings];
    if (!remarks.some((made) => made.startsWith(remark))) remarks.push(`${remark} The first is in ${owner}.`);
  }

  private unusedName(): string {
    let place = this.constraintsByName.size + 1;
    while (this.constraintsByName.has(`c${place}`)) place++;
    return `c${place}`;
  }
}

export function expectProblem(given: unknown): Problem {
  if (given instanceof Problem) return given;
  throw new InputError(`expected a Problem, but got ${describeValue(given)}`);
}

function checkBounds(name: string, relation: Relation): void {
  const lower = toComplexValue(relation.lower);
  const upper = toComplexValue(relation.upper);
  if (!(lower.re < Infinity && lower.im < Infinity && upper.re > -Infinity && upper.im > -Infinity)) {
    throw new InputError(`constraint ${name}: a bound is NaN, or infinite on the wrong side`);
  }
}

/** The number of the variable that a polynomial is, or -1. */
function variableIn({ terms }: Polynomial): number {
  const term = terms[0];
  const number = term?.monomial.length === 1 ? variableOf(term.monomial[0]) : -1;
  return terms.length === 1 && term.monomial[0] === symbolOf(number) && areSame(term, fromDouble(1)) ? number : -1;
}

export function numberOf(variable: Polynomial): number {
  const number = variableIn(variable);
  if (number < 0) throw new InputError(`expected a variable, but got ${variable}`);
  return number;
}
