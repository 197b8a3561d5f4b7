import type { Numeral } from '../algebra/case-numeral.js';
import { variable, type Polynomial, type Relation, type Scalar } from '../algebra/polynomial.js';
import type { VariableKind } from '../algebra/monomial.js';
import type { Longhand, Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import type {
  ContingencyContext,
  ElementConstraintOptions,
  ElementContext,
  Limits,
  VariableOptions,
} from './element.js';
import { checkFields } from './fields.js';
import { qualifiedName, type Attributions } from './names.js';

/** What the elements of one copy of a network share. */
export interface CopyState {
  readonly problem: Problem;
  readonly baseMVA: number;
  readonly baseNumeral: Numeral | undefined;
  readonly label: string | undefined;
  readonly group: string | undefined;
  /** By name and id, without the label. */
  readonly variables: Map<string, Polynomial>;
  readonly attributions: Attributions;
}

/** Adds one element's variables and constraints to the problem, under their full names. */
export class ElementBuilder implements ElementContext {
  readonly baseMVA: number;
  readonly baseNumeral: Numeral | undefined;
  readonly label: string | undefined;

  constructor(
    private readonly copy: CopyState,
    private readonly id: number | string | undefined,
    readonly contingency: ContingencyContext | undefined = undefined,
  ) {
    this.baseMVA = copy.baseMVA;
    this.baseNumeral = copy.baseNumeral;
    this.label = copy.label;
  }

  real(name: string, options: VariableOptions = {}): Polynomial {
    return this.limited(name, 'real', options);
  }

  integer(name: string, options: VariableOptions): Polynomial {
    return this.limited(name, 'integer', options);
  }

  binary(name: string): Polynomial {
    return this.declare(name, 'binary');
  }

  complex(name: string): Polynomial {
    return this.declare(name, 'complex');
  }

  subjectTo(name: string, relation: Relation, options?: ElementConstraintOptions): void {
    const { problem, label, group, attributions } = this.copy;
    const fullName = qualifiedName(name, this.id, label);
    problem.subjectTo(fullName, relation, { localOnly: options?.localOnly, group });
    attributions.constraints.set(fullName, { role: name, id: this.id, label, isAuxiliary: options?.isAuxiliary });
  }

  startAt(target: Polynomial, value: Scalar): void {
    this.copy.problem.startAt(target, value);
  }

  limitPhase(name: string, from: Polynomial, to: Polynomial, { lower, upper }: Required<Limits>): void {
    if (lower === -Infinity && upper === Infinity) return;
    const { problem, label, group } = this.copy;
    problem.limitPhase(from, to, { name: qualifiedName(name, this.id, label), lower, upper, group });
  }

  shorthand(writeOut: () => Longhand): void {
    const {
      id,
      copy: { problem, label },
    } = this;
    problem.shorthands.push(() => {
      const { values, constraints } = writeOut();
      const named = Object.entries(constraints).map(([name, relation]) => [qualifiedName(name, id, label), relation]);
      return { values, constraints: Object.fromEntries(named) };
    });
  }

  private limited(name: string, kind: VariableKind, options: VariableOptions): Polynomial {
    const {
      lower = -Infinity,
      upper = Infinity,
      start,
    } = checkFields('a variable', options, ['lower', 'upper', 'start']);
    const created = this.declare(name, kind);
    if (lower !== -Infinity || upper !== Infinity) this.subjectTo(`limit_${name}`, created.between(lower, upper));
    if (start !== undefined) this.startAt(created, Math.min(Math.max(start, lower), upper));
    return created;
  }

  private declare(name: string, kind: VariableKind): Polynomial {
    const { problem, label, variables, attributions } = this.copy;
    const key = qualifiedName(name, this.id);
    if (variables.has(key)) throw new InputError(`two variables are named ${key}: give each element an id of its own`);
    const fullName = qualifiedName(name, this.id, label);
    const created = variable(fullName, kind);
    attributions.variables.set(fullName, { role: name, id: this.id, label });
    variables.set(key, created);
    problem.declare([created]);
    return created;
  }
}
