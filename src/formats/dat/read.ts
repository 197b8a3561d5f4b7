import { conjugateMonomial, multiplyMonomials, ONE, type Monomial } from '../../algebra/monomial.js';
import { briefNumeral } from '../../algebra/numeral.js';
import { Polynomial, variable } from '../../algebra/polynomial.js';
import { printNumber } from '../../algebra/print.js';
import { UNBOUNDED, type Sides } from '../../algebra/relation.js';
import { variableKinds } from '../../algebra/variables.js';
import { overflows, termOf, WrittenSum } from '../../algebra/written-terms.js';
import { fromParts, isDouble, isZero, rationed } from '../../algebra/written.js';
import { Problem } from '../../problem/problem.js';
import { InputError, ParseError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { locating, quoted } from '../../runtime/source.js';
import { NONE, OBJECTIVE, splitRows, VARIABLE_TYPES, type DatRow } from './rows.js';

/** The objective or a constraint, as gathered from its rows. */
interface Owner {
  readonly firstRow: DatRow;
  readonly sum: WrittenSum;
  LB?: DatRow;
  UB?: DatRow;
}

/** Reads a problem in the `.dat` format of MathProgComplex.jl. Its rows may come in any order. */
export function readDat(text: string, file: string): Problem {
  return rationed(() => readRows(splitRows(text, file), file), text.length);
}

function readRows(rows: readonly DatRow[], file: string): Problem {
  const reader = new DatReader();
  const at = (row: DatRow, work: () => void): void =>
    locating(work, (reason) => new ParseError(file, row.line, reason));
  for (const row of rows) if (row.kind === 'VAR_TYPE') at(row, () => reader.declare(row));
  for (const row of rows) if (row.kind === 'MONO_DEF') at(row, () => reader.define(row));
  for (const row of rows) if (row.kind !== 'VAR_TYPE' && row.kind !== 'MONO_DEF') at(row, () => reader.gather(row));
  for (const [name, owner] of reader.owners) at(owner.firstRow, () => reader.finish(name, owner));
  const idle = [...reader.owners].find(([name, { LB, UB }]) => name !== OBJECTIVE && !LB && !UB);
  if (idle !== undefined) {
    const [name, { firstRow }] = idle;
    reader.problem.warnings.push(`${file}:${firstRow.line}: ${quoted(name)} has no LB or UB row, so it has no effect.`);
  }
  return reader.problem;
}

const multiply = (a: Monomial, b: Monomial): Monomial => multiplyMonomials(a, b, variableKinds);

class DatReader {
  readonly problem = new Problem();
  readonly owners = new Map<string, Owner>();
  private readonly variables = new Map<string, Monomial>();
  private readonly monomials = new Map<string, Monomial>();

  declare({ owner: type, first: name, re, im }: DatRow): void {
    const kind = VARIABLE_TYPES.get(type);
    if (kind === undefined) throw new InputError(`${quoted(type)} is not a type of variable: expected C, REAL or BOOL`);
    if (name === NONE) throw new InputError(`a variable cannot be called ${NONE}`);
    if (this.variables.has(name)) throw new InputError(`the variable ${quoted(name)} is declared twice`);
    if (kind !== 'complex' && !isZero(im))
      throw new InputError(`the ${kind} variable ${quoted(name)} has a complex start`);
    const declared = variable(name, kind);
    this.variables.set(name, declared.terms[0].monomial);
    this.problem.declare([declared]);
    // Zero stands for "no start given".
    if (re.re !== 0 || im.re !== 0) this.problem.startAt(declared, { re: re.re, im: im.re });
  }

  define({ owner: name, first, re, im }: DatRow): void {
    const fault = [re, im].find((power) => !isDouble(power) || !Number.isInteger(power.re) || power.re < 0);
    if (fault !== undefined)
      throw new InputError(`an exponent must be a whole number, 0 or more, but is ${printNumber(fault, briefNumeral)}`);
    const [plainPower, conjugatePower] = [re.re, im.re];
    let monomial = this.monomials.get(name) ?? ONE;
    const degree = monomial.length + plainPower + conjugatePower;
    if (degree > LIMITS.degree) {
      throw new InputError(`the monomial ${quoted(name)} has degree ${degree}; the limit is ${LIMITS.degree}`);
    }
    const [plain, conjugate] = [this.plain(first), this.conjugate(first)];
    for (let i = 0; i < plainPower + conjugatePower; i++)
      monomial = multiply(monomial, i < plainPower ? plain : conjugate);
    this.monomials.set(name, monomial);
  }

  gather(row: DatRow): void {
    const { kind, re, im } = row;
    const owner = this.owners.get(row.owner) ?? { firstRow: row, sum: new WrittenSum() };
    this.owners.set(row.owner, owner);
    if (kind !== 'LB' && kind !== 'UB') return owner.sum.add(termOf(this.monomialOf(row), fromParts(re, im)));
    if (row.owner === OBJECTIVE) throw new InputError('the objective cannot have a bound');
    if (owner[kind] !== undefined) throw new InputError(`the constraint ${quoted(row.owner)} has a second ${kind} row`);
    owner[kind] = row;
  }

  finish(name: string, { sum, LB, UB }: Owner): void {
    const { problem } = this;
    const body = Polynomial.fromTerms(sum.result());
    if (overflows(body.terms)) throw new InputError(`the terms of ${quoted(name)} overflow`);
    if (name !== OBJECTIVE) {
      const sides = (part: 're' | 'im'): Sides => ({
        lower: LB?.[part] ?? UNBOUNDED.lower,
        upper: UB?.[part] ?? UNBOUNDED.upper,
      });
      problem.subjectTo(name, body.within(sides('re'), sides('im')));
    } else if (body.isRealValued) {
      problem.minimize(body);
    } else {
      problem.minimize(body.re()).notes.push('The objective is not real-valued; its real part is minimised.');
    }
  }

  private monomialOf({ kind, first, second }: DatRow): Monomial {
    if (kind === 'CONST') return ONE;
    if (kind === 'QUAD') return multiply(this.conjugate(first), this.plain(second));
    if (kind === 'LIN') {
      if ((first === NONE) === (second === NONE)) throw new InputError(`a LIN row has one variable and one ${NONE}`);
      return first === NONE ? this.plain(second) : this.conjugate(first);
    }
    const monomial = this.monomials.get(first);
    if (monomial === undefined) throw new InputError(`the monomial ${quoted(first)} has no MONO_DEF row`);
    return monomial;
  }

  private plain(name: string): Monomial {
    const monomial = this.variables.get(name);
    if (monomial === undefined) throw new InputError(`the variable ${quoted(name)} has no VAR_TYPE row`);
    return monomial;
  }

  private conjugate(name: string): Monomial {
    return conjugateMonomial(this.plain(name), variableKinds);
  }
}
