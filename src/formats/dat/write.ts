import {
  isConjugated,
  monomialKey,
  symbolOf,
  variableOf,
  type Kinds,
  type Monomial,
  type MonomialKey,
} from '../../algebra/monomial.js';
import { decimalOf } from '../../algebra/numeral.js';
import { squaredSides, UNBOUNDED, type Sides } from '../../algebra/relation.js';
import { degreeOf, monomialTerms, type Terms } from '../../algebra/terms.js';
import { writtenPart, writtenSquaredModulus } from '../../algebra/written-terms.js';
import { fromDouble, partOf, type Written } from '../../algebra/written.js';
import { compile } from '../../problem/compile.js';
import type { Model, Row } from '../../problem/model.js';
import type { Problem } from '../../problem/problem.js';
import { rowBounds, rowSides } from '../../problem/row-bounds.js';
import { InputError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';
import { writableModel } from '../writable-model.js';
import { LOCAL_ONLY_COMMENT, NameSpace, rowsByConstraint } from '../writing.js';
import { NONE, OBJECTIVE, VARIABLE_TYPES } from './rows.js';

const TYPE_OF_KIND = new Map([...VARIABLE_TYPES].map(([type, kind]) => [kind, type]));

const withoutSpaces = (name: string): string => name.replace(/[\s\p{Cc}]/gu, '_') || '_';

const isDecimal = (value: Written): boolean =>
  value.exact === undefined ||
  (decimalOf(partOf(value, 're')) !== undefined && decimalOf(partOf(value, 'im')) !== undefined);

/**
 * A problem as a `.dat` file, in the order of rows that MathProgComplex.jl needs. The format always minimises, so a
 * maximised objective is negated. Its numbers read back exactly where they are decimals.
 */
export function writeDat(problem: Problem): string {
  const original = compile(problem);
  const squared = withoutModuli({ ...original, rows: original.rows.filter((row) => !row.localOnly) });
  const { model, comments: rounding } = writableModel(squared, isDecimal);
  const variables = new NameSpace(withoutSpaces, [NONE]).claim(model.names);
  const constraints = rowsByConstraint(model.rows);
  const owners = new NameSpace(withoutSpaces, [NONE, OBJECTIVE]).claim(constraints.map(([{ name }]) => name));
  const terms = new TermWriter(variables, model.kinds);
  return [
    ...rounding,
    ...comments(original),
    ...variables.map((name, variable) => declaration(model, name, variable)),
    ...terms.rows(OBJECTIVE, model.objective),
    ...constraints.flatMap((rows, i) => [
      ...terms.rows(owners[i], rows[0].body),
      ...bounds(owners[i], rows, writtenPart(rows[0].body, 'im', model.kinds).length === 0),
    ]),
    ...terms.definitions,
    '',
  ].join('\n');
}

function comments({ sense, rows }: Model): string[] {
  const omitted = rowsByConstraint(rows.filter((row) => row.localOnly)).map(
    ([{ name }]) => `#   ${withoutSpaces(name)}`,
  );
  return [
    ...(sense < 0 ? ['# The original problem maximises. This file minimises the negated objective.'] : []),
    ...(omitted.length > 0 ? [LOCAL_ONLY_COMMENT] : []),
    ...omitted,
  ];
}

function datRow(kind: string, owner: string, first: string, second: string, ...numbers: (number | Written)[]): string {
  const texts = numbers.map((value) => (typeof value === 'number' ? value : decimalOf(value)));
  return `${kind} ${owner} ${first} ${second} ${texts.join(' ').replaceAll('Infinity', 'Inf')}`;
}

function declaration({ kinds, start }: Model, name: string, variable: number): string {
  const type = TYPE_OF_KIND.get(kinds[variable]);
  if (type === undefined) {
    throw new InputError(`the .dat format has no general integers such as ${quoted(name)}: write .pop, .mod or .jl`);
  }
  const at = symbolOf(variable);
  return datRow('VAR_TYPE', type, name, NONE, start[at] || 0, (type === 'C' && start[at + 1]) || 0);
}

function bounds(owner: string, rows: readonly Row[], isRealValued: boolean): string[] {
  const sidesOf = (part: Row['part']): Sides | undefined => rows.filter((row) => row.part === part).map(rowSides)[0];
  const re = sidesOf('re') ?? UNBOUNDED;
  // MathProgComplex.jl rejects or misreads a bound with one finite part and one infinite.
  const beside = (bound: Written): Written => (Number.isFinite(bound.re) ? fromDouble(0) : bound);
  const im = sidesOf('im') ?? (isRealValued ? { lower: beside(re.lower), upper: beside(re.upper) } : UNBOUNDED);
  return [datRow('LB', owner, NONE, NONE, re.lower, im.lower), datRow('UB', owner, NONE, NONE, re.upper, im.upper)];
}

/**
 * The format cannot bound a modulus, only its square. Where squaring would double the order of the relaxation, the
 * polynomial first gets a variable of its own: s = p, and the bounds are on |s|^2.
 */
function withoutModuli(model: Model): Model {
  const [names, kinds] = [[...model.names], [...model.kinds]];
  const rows = model.rows.flatMap((row): Row[] => {
    if (row.part !== 'abs') return [row];
    const squareOf = (body: Terms): Row => ({
      ...row,
      part: 're',
      body: writtenSquaredModulus(body, kinds),
      ...rowBounds(squaredSides(rowSides(row))),
    });
    if (degreeOf(row.body) <= 1) return [squareOf(row.body)];
    const name = `${row.name}_value`;
    const standIn = [symbolOf(names.push(name) - 1)];
    kinds.push('complex');
    const zero = rowBounds({ lower: fromDouble(0), upper: fromDouble(0) });
    const definition = { ...row, name, body: [...row.body, ...monomialTerms(standIn, -1)], ...zero };
    return [{ ...definition, part: 're' }, { ...definition, part: 'im' }, squareOf(monomialTerms(standIn))];
  });
  return { ...model, names, kinds, rows };
}

/** Writes terms, naming the monomials that `LIN` and `QUAD` rows cannot express. */
class TermWriter {
  readonly definitions: string[] = [];
  private readonly monomialNames = new Map<MonomialKey, string>();

  constructor(
    private readonly variables: readonly string[],
    private readonly kinds: Kinds,
  ) {}

  rows(owner: string, terms: Terms): string[] {
    if (terms.length === 0) return [datRow('CONST', owner, NONE, NONE, 0, 0)];
    return terms.map((term) => {
      const [kind, first, second] = this.fields(term.monomial);
      return datRow(kind, owner, first, second, partOf(term, 're'), partOf(term, 'im'));
    });
  }

  private fields(monomial: Monomial): [kind: string, conjugated: string, plain: string] {
    const [a, b] = monomial.map((symbol) => this.variables[variableOf(symbol)]);
    const isConjugate = (symbol: number): boolean =>
      isConjugated(symbol) || this.kinds[variableOf(symbol)] !== 'complex';
    if (monomial.length === 0) return ['CONST', NONE, NONE];
    if (monomial.length === 1) return isConjugated(monomial[0]) ? ['LIN', a, NONE] : ['LIN', NONE, a];
    if (monomial.length === 2 && isConjugate(monomial[0]) && !isConjugated(monomial[1])) return ['QUAD', a, b];
    if (monomial.length === 2 && isConjugate(monomial[1]) && !isConjugated(monomial[0])) return ['QUAD', b, a];
    return ['MONO', this.monomialNames.get(monomialKey(monomial)) ?? this.define(monomial), NONE];
  }

  private define(monomial: Monomial): string {
    const name = `MONO_${this.monomialNames.size}`;
    this.monomialNames.set(monomialKey(monomial), name);
    for (const variable of new Set(monomial.map(variableOf))) {
      const symbols = monomial.filter((symbol) => variableOf(symbol) === variable);
      const conjugates = symbols.filter(isConjugated).length;
      this.definitions.push(
        datRow('MONO_DEF', name, this.variables[variable], NONE, symbols.length - conjugates, conjugates),
      );
    }
    return name;
  }
}
