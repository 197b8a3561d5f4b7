import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { Polynomial, real, type Operand, type Relation } from '../../algebra/polynomial.js';
import { sidesOf } from '../../algebra/relation.js';
import { monomialTerms, variablesOf } from '../../algebra/terms.js';
import { newVariable, variableNames } from '../../algebra/variables.js';
import { overflows } from '../../algebra/written-terms.js';
import { areSame } from '../../algebra/written.js';
import { describeValue, InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { splitByUnknown, type Affine } from './affine.js';
import { realBasis } from './basis.js';

export interface NonnegativeOptions {
  /** The set on which it must hold, as relations with no unknown. Default: everywhere. */
  readonly on?: Relation | readonly Relation[];
  /** Half the degree of the sum-of-squares identity. Default: the lowest that fits. */
  readonly order?: number;
}

export interface Nonnegativity {
  readonly name: string;
  readonly polynomial: Affine;
  readonly on: readonly Relation[];
  readonly order: number | undefined;
}

/** Polynomials that must not be negative, with unknowns in their coefficients. Its methods change it. See docs/sos.md. */
export class SosProgram {
  /** @internal From a variable to its number among the unknowns. */
  readonly unknowns = new Map<number, number>();
  /** @internal */
  readonly polynomials = new Map<string, Polynomial>();
  /** @internal */
  readonly nonnegatives: Nonnegativity[] = [];
  /** @internal Each is 0 for all values of its variables. */
  readonly identities: Affine[] = [];
  /** @internal */
  objective: Affine = new Map();
  sense: 'minimize' | 'maximize' = 'minimize';
  /** The variables that have been used and are no unknowns. */
  private readonly indeterminates = new Set<number>();
  private constraintCount = 0;

  /** A real unknown. */
  scalar(name: string): Polynomial {
    const unknown = real(name);
    const [variable] = variablesOf(unknown.terms);
    if (this.unknowns.has(variable) || this.polynomials.has(name))
      throw new InputError(`two unknowns are named ${name}`);
    if (this.indeterminates.has(variable)) throw new InputError(`${name} is already a variable of the program`);
    if (this.unknowns.size === LIMITS.sosUnknowns)
      throw new InputError(`an SOS program may have ${LIMITS.sosUnknowns} unknowns`);
    this.unknowns.set(variable, this.unknowns.size);
    return unknown;
  }

  /** A real-valued polynomial with an unknown coefficient, `name[k]`, on each monomial of degree `least` to `degree`. */
  polynomial(name: string, variables: readonly Polynomial[], degree: number, { least = 0 } = {}): Polynomial {
    if (this.polynomials.has(name) || this.unknowns.has(variablesOf(real(name).terms)[0])) {
      throw new InputError(`two unknowns are named ${name}`);
    }
    const basis = realBasis(name, variables, least, degree);
    this.noteIndeterminates(variables, `the variables of ${name} include`);
    const sum = Polynomial.sum(basis.map((element, k) => element.mul(this.scalar(`${name}[${k + 1}]`))));
    this.polynomials.set(name, sum);
    return sum;
  }

  /** Asks for a sum-of-squares identity that shows the polynomial not to be negative. */
  nonnegative(polynomial: Operand, options: NonnegativeOptions = {}): this {
    this.addNonnegative(this.nextName, Polynomial.from(polynomial), options);
    this.constraintCount++;
    return this;
  }

  /** An equation, an inequality or `psd` of a matrix. It must hold for all values of the variables that are no unknowns. */
  subjectTo(relation: Relation, options: NonnegativeOptions = {}): this {
    const name = this.nextName;
    checkRelation(relation, name);
    if (relation.kind === 'modulus') throw new InputError(`${name}: write |p| <= r as psd([[r, p], [p.conj(), r]])`);
    if (relation.kind === 'psd') this.addNonnegative(name, quadraticForm(relation.entries), options);
    else for (const part of ['re', 'im'] as const) this.addPart(name, relation, part, options);
    this.constraintCount++;
    return this;
  }

  minimize(objective: Operand): this {
    return this.setObjective('minimize', Polynomial.from(objective));
  }

  maximize(objective: Operand): this {
    return this.setObjective('maximize', Polynomial.from(objective));
  }

  /** @internal A program that later changes to this one do not reach. */
  copy(): SosProgram {
    return Object.assign(new SosProgram(), this, {
      unknowns: new Map(this.unknowns),
      polynomials: new Map(this.polynomials),
      nonnegatives: [...this.nonnegatives],
      identities: [...this.identities],
    });
  }

  private get nextName(): string {
    return `constraint ${this.constraintCount + 1}`;
  }

  private addPart(name: string, relation: Relation, part: 're' | 'im', options: NonnegativeOptions): void {
    const [{ lower, upper }, value] = [sidesOf(relation, part), relation.body[part]()];
    if (areSame(lower, upper)) {
      if (Object.keys(options).length > 0)
        throw new InputError(`${name}: an equation holds everywhere, and takes no options`);
      this.identities.push(this.split(value.sub(lower), name));
      return;
    }
    if (lower.re !== -Infinity) this.addNonnegative(name, value.sub(lower), options);
    if (upper.re !== Infinity) this.addNonnegative(name, value.neg().add(upper), options);
  }

  private addNonnegative(name: string, given: Polynomial, { on = [], order, ...others }: NonnegativeOptions): void {
    const [stray] = Object.keys(others);
    if (stray !== undefined) throw new InputError(`${name}: unknown option ${stray}; the options are on, order`);
    if (order !== undefined && !(Number.isInteger(order) && order >= 1 && order <= LIMITS.degree)) {
      throw new InputError(`${name}: the order must be a whole number from 1 to ${LIMITS.degree}, but got ${order}`);
    }
    const relations = [on].flat();
    for (const relation of relations) checkRelation(relation, name);
    this.noteIndeterminates(
      relations.map(({ body }) => body),
      `${name}: its set depends on`,
    );
    this.nonnegatives.push({ name, polynomial: this.split(given, name), on: relations, order });
  }

  private setObjective(sense: SosProgram['sense'], objective: Polynomial): this {
    const stray = variablesOf(objective.terms).find((variable) => !this.unknowns.has(variable));
    if (stray !== undefined && objective.domain === undefined) {
      throw new InputError(`the objective has ${variableNames[stray]}, which is no unknown`);
    }
    this.objective = this.split(objective, 'the objective');
    this.sense = sense;
    return this;
  }

  private split(polynomial: Polynomial, owner: string): Affine {
    if (polynomial.domain !== undefined) throw new InputError(`${owner} has a quotient: multiply it out`);
    if (overflows(polynomial.terms)) throw new InputError(`${owner} has a coefficient that overflows`);
    if (!polynomial.isRealValued) throw new InputError(`${owner} is not real-valued: take its re() or im()`);
    const affine = splitByUnknown(polynomial.re(), this.unknowns, owner);
    for (const { monomial } of [...affine.values()].flat()) {
      for (const symbol of monomial) this.indeterminates.add(variableOf(symbol));
    }
    return affine;
  }

  private noteIndeterminates(polynomials: readonly Polynomial[], fault: string): void {
    if (polynomials.some(({ domain }) => domain !== undefined))
      throw new InputError(`${fault} a quotient: multiply it out`);
    for (const variable of polynomials.flatMap(({ terms }) => variablesOf(terms))) {
      if (this.unknowns.has(variable)) throw new InputError(`${fault} the unknown ${variableNames[variable]}`);
      this.indeterminates.add(variable);
    }
  }
}

function checkRelation(relation: Relation, owner: string): void {
  if (relation?.body instanceof Polynomial) return;
  throw new InputError(`${owner}: expected a relation such as p.eq(0) or p.le(1), but got ${describeValue(relation)}`);
}

/** v' G v, in new variables v. */
function quadraticForm(entries: readonly (readonly Polynomial[])[]): Polynomial {
  const isReal = entries.every((row) => row.every((entry) => entry.isExactlyReal));
  const v = entries.map((_, i) =>
    Polynomial.fromTerms(monomialTerms([symbolOf(newVariable(`(row ${i + 1})`, isReal ? 'real' : 'complex'))])),
  );
  return Polynomial.sum(entries.flatMap((row, i) => row.map((entry, j) => entry.mul(v[i].conj().mul(v[j]))))).re();
}
