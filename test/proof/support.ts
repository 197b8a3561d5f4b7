import { readFileSync } from 'node:fs';
import { sortSymbols } from '../../src/algebra/monomial.js';
import { readPop } from '../../src/formats/pop/read.js';
import { compile } from '../../src/problem/compile.js';
import { premiseId } from '../../src/problem/fact.js';
import { Checker, Rejection } from '../../src/proof/checker.js';
import { decodeSteps } from '../../src/proof/format/encoding.js';

export const pop = (...lines) => readPop(lines.join('\n'), 'test.pop');

/** A checker for a problem in .pop lines, with ways to cite its parts by name. */
export function setUp(...lines) {
  const problem = pop(...lines);
  const model = compile(problem);
  const variable = (name) => model.names.indexOf(name);
  /** "x x z~" is x^2 conj(z), and "" is 1. */
  const monomial = (text) =>
    sortSymbols((text.match(/\S+/g) ?? []).map((name) => 2 * variable(name.replace('~', '')) + +name.endsWith('~')));
  const row = (name) => model.rows.findIndex((candidate) => candidate.name === name);
  return {
    problem,
    model,
    checker: new Checker(model),
    variable,
    monomial,
    side: (name, side) => premiseId(row(name), side),
    terms: (coefficients) =>
      Object.entries(coefficients).map(([text, c]) => ({ monomial: monomial(text), re: c[0] ?? c, im: c[1] ?? 0 })),
    /** Each column lists real coefficients, or [re, im]. */
    square: (basis, columns, more = {}) => ({
      facts: [],
      basis: basis.map(monomial),
      factor: columns.flatMap((column) => column.flatMap((c) => (Array.isArray(c) ? c : [c, 0]))),
      ...more,
    }),
  };
}

/** An identity step, empty but for what is given. `weights` lists [fact, value]. */
export function identity(id, { weights = [], ...given } = {}) {
  return {
    rule: 'identity',
    id,
    target: 'objective',
    within: [],
    centres: [],
    squares: [],
    multiples: [],
    weights: { facts: weights.map(([fact]) => fact), values: weights.map(([, value]) => value) },
    ...given,
  };
}

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

/**
 * The most that a certificate's multipliers can be made to prove. Its own claims would hide a checker that is too
 * generous, so each is replaced by the highest that the checker allows, and a rejected step is merely skipped.
 */
export function highestBound(problem, certificate) {
  const model = compile(problem);
  const checker = new Checker(model);
  unlessRejected(() => raiseClaims(checker, decodeSteps(model, certificate)));
  return checker.bound;
}

function unlessRejected(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return undefined;
  }
}

function raiseClaims(checker, steps) {
  const raise = (step) => {
    if (step.rule === 'identity') return checker.prove(step);
    const raised = step.rule === 'branch' ? raiseBranch(checker, step) : step;
    checker.accept(raised);
    return raised;
  };
  return steps.flatMap((step) => unlessRejected(() => raise(step)) ?? []);
}

function raiseBranch(checker, branch) {
  const scopes = branch.cases.map(({ id }, side) => checker.enterCase(branch, side, id));
  const cases = branch.cases.map(({ id, steps }, side) => ({ id, steps: raiseClaims(scopes[side], steps) }));
  return { ...branch, cases, bound: Math.min(...scopes.map(({ bound }) => bound)) };
}
