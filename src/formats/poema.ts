import { sortSymbols, symbolOf } from '../algebra/monomial.js';
import { Polynomial, real, type Range } from '../algebra/polynomial.js';
import type { Term } from '../algebra/terms.js';
import { internVariable } from '../algebra/variables.js';
import { overflows, termOf, WrittenSum } from '../algebra/written-terms.js';
import { rationed } from '../algebra/written.js';
import { Problem } from '../problem/problem.js';
import { LIMITS } from '../runtime/limits.js';
import { locating, quoted } from '../runtime/source.js';
import { JsonValue } from './json.js';
import { normalizeText } from './text.js';

const REAL_TYPE = /^(?:real|continuous|float\d*)$/i;
const PROBLEM_KEYS = ['type', 'nvar', 'variables', 'vartypes', 'objective', 'constraints'];
const DESCRIPTION_KEYS = ['name', 'author', 'doc', 'version', 'uuid'];

/** Reads a polynomial problem in the JSON format of the POEMA network (Mourrain and Kočvara, 2020). */
export function readPoema(text: string, file: string): Problem {
  return rationed(() => readProblem(JsonValue.parse({ text: normalizeText(text), file })), text.length);
}

function readProblem(root: JsonValue): Problem {
  checkType(root);
  const names = variableNames(root);
  const symbols = names.map((name) => symbolOf(internVariable(name, 'real')));
  const problem = new Problem().declare(names.map(real));
  const strays = Object.keys(root.object()).filter((key) => ![...PROBLEM_KEYS, ...DESCRIPTION_KEYS].includes(key));
  if (strays.length > 0) problem.warnings.push(`Keys that the format lacks are ignored: ${quoted(strays.join(', '))}.`);

  const objective = root.optional('objective');
  if (objective !== undefined) {
    const set = objective.required('set');
    if (set.value !== 'inf' && set.value !== 'sup') throw set.error('expected "inf" or "sup"');
    problem[set.value === 'inf' ? 'minimize' : 'maximize'](readPolynomial(objective.required('polynomial'), symbols));
  }
  const constraints = root.optional('constraints');
  if (objective === undefined && constraints === undefined) throw root.error('no "objective" and no "constraints"');
  for (const constraint of constraints?.list() ?? []) {
    problem.subjectTo(relation(readPolynomial(constraint.required('polynomial'), symbols), constraint.required('set')));
  }
  return problem;
}

function checkType(root: JsonValue): void {
  const type = root.optional('type');
  if (type === undefined) throw root.error('this is not a POEMA problem: the key "type" is missing');
  const [name] = [type.value].flat();
  if (name !== 'polynomial')
    throw type.error(`only "polynomial" problems are read, not ${quoted(JSON.stringify(name ?? null))}`);
  // The format does not define these names, so any but the plainly real could stand for another problem.
  for (const entry of root.optional('vartypes')?.list() ?? []) {
    if (typeof entry.value !== 'string' || !REAL_TYPE.test(entry.value)) {
      throw entry.error('only real variables are read from this format: state the problem as a .pop file');
    }
  }
}

function variableNames(root: JsonValue): string[] {
  const listed = root.optional('variables');
  const countOf = (nvar: JsonValue): number => nvar.wholeNumber('the number of variables', 0, LIMITS.terms);
  if (listed === undefined) return Array.from({ length: countOf(root.required('nvar')) }, (_, i) => `x${i + 1}`);
  const names = new Set<string>();
  for (const entry of listed.list()) {
    if (typeof entry.value !== 'string' || entry.value === '') throw entry.error('expected a name');
    if (names.has(entry.value)) throw entry.error(`the variable ${quoted(entry.value)} is listed twice`);
    names.add(entry.value);
  }
  const nvar = root.optional('nvar');
  if (nvar !== undefined && countOf(nvar) !== names.size) throw nvar.error(`"variables" lists ${names.size} names`);
  return [...names];
}

function relation(body: Polynomial, set: JsonValue): Range {
  if (Array.isArray(set.value) && set.value.length === 2) {
    const [lower, upper] = set.list();
    return body.realBetween(lower.written(), upper.written());
  }
  const sign = typeof set.value === 'string' ? set.value.replaceAll(' ', '') : undefined;
  if (sign === '=0') return body.eq(0);
  if (sign === '>=0') return body.ge(0);
  if (sign === '<=0') return body.le(0);
  throw set.error('expected "=0", ">=0", "<=0" or two numbers [a, b]');
}

function readPolynomial(polynomial: JsonValue, symbols: readonly number[]): Polynomial {
  const coefficientType = polynomial.optional('coeftype');
  if (coefficientType !== undefined && Number(JSON.stringify(coefficientType.value).replaceAll('"', '')) > 0) {
    throw coefficientType.error('arithmetic modulo a number has no meaning in optimisation over the reals');
  }
  const terms = polynomial.required('terms').list();
  const count = polynomial.optional('nterm');
  if (count !== undefined && count.number() !== terms.length) throw count.error(`"terms" has ${terms.length} entries`);
  const sum = locating(
    () => new WrittenSum().addAll(terms.map((term) => readTerm(term, symbols))).result(),
    (reason) => polynomial.error(reason),
  );
  if (overflows(sum)) throw polynomial.error('the sum of its terms overflows');
  return Polynomial.fromTerms(sum);
}

/** `[c]`, `[c, exponents of all variables]` or `[c, exponents, numbers of their variables]`. */
function readTerm(term: JsonValue, symbols: readonly number[]): Term {
  const parts = term.list();
  if (parts.length < 1 || parts.length > 3) throw term.error(`a term has 1, 2 or 3 entries, not ${parts.length}`);
  const [coefficient, exponents, numbers] = parts;
  const factors =
    numbers?.list().map((number) => symbols[number.wholeNumber('a variable', 1, symbols.length) - 1]) ?? symbols;
  const powers = exponents?.list().map((power) => power.wholeNumber('an exponent', 0, LIMITS.degree)) ?? [];
  if (exponents !== undefined && powers.length !== factors.length) {
    throw exponents.error(`expected ${factors.length} exponents, one for each variable, but found ${powers.length}`);
  }
  const degree = powers.reduce((sum, power) => sum + power, 0);
  if (degree > LIMITS.degree) throw term.error(`the term has degree ${degree}; the limit is ${LIMITS.degree}`);
  const monomial = sortSymbols(powers.flatMap((power, i) => Array<number>(power).fill(factors[i])));
  return termOf(monomial, coefficient.written());
}
