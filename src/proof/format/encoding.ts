import { sortSymbols, symbolOf, type Monomial } from '../../algebra/monomial.js';
import type { Point, Terms } from '../../algebra/terms.js';
import { premiseId, premiseOf, type FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import { namePoint } from '../../problem/named.js';
import { quoted } from '../../runtime/source.js';
import { FORMAT, VERSION, type Case, type IdentityStep, type Step } from './certificate.js';
import type {
  Certificate,
  StoredBound,
  StoredCase,
  StoredIdentity,
  StoredStep,
  StoredTerms,
} from './encoding-schema.js';
import { demand, Rejection } from '../rejection.js';

export type { Certificate };

/** Translates between a model's numbers and the places in a certificate's lists of names, in one direction. */
interface Numbering {
  readonly variable: (variable: number) => number;
  readonly fact: (id: FactId) => FactId;
}

function renumbered(monomial: Monomial, numbering: Numbering): number[] {
  const symbols = monomial.map((symbol) => symbolOf(numbering.variable(Math.floor(symbol / 2))) + (symbol & 1));
  sortSymbols(symbols);
  return symbols;
}

/** Cites variables and constraints by name, so that the certificate does not depend on their order in the problem. */
export function encodeCertificate(model: Model, steps: readonly Step[], point: Point | undefined): Certificate {
  const [variables, premises] = [new Map<number, number>(), new Map<FactId, number>()];
  const placeIn = (places: Map<number, number>, key: number): number =>
    places.get(key) ?? places.set(key, places.size).size - 1;
  const stored = encodeSteps(steps, {
    variable: (variable) => placeIn(variables, variable),
    fact: (id) => (id < 0 ? -1 - placeIn(premises, id) : id),
  });
  return {
    format: FORMAT,
    version: VERSION,
    variables: Array.from(variables.keys(), (variable) => model.names[variable]),
    premises: Array.from(premises.keys(), premiseOf).map(({ row, side }) => {
      const { name, part } = model.rows[row];
      return [name, part, side];
    }),
    point: point?.every(Number.isFinite) ? namePoint(model, point) : null,
    steps: stored,
  };
}

/** The steps in the model's numbering. Throws a Rejection if they name something that the model lacks. */
export function decodeSteps(model: Model, certificate: Certificate): Step[] {
  const variableByName = new Map(model.names.map((name, variable) => [name, variable]));
  const rowByName = new Map(model.rows.map(({ name, part }, row) => [`${part} ${name}`, row]));
  const variables = certificate.variables.map((name) => variableByName.get(name) ?? missing('variable', name));
  const premises = certificate.premises.map(([name, part, side]) =>
    premiseId(rowByName.get(`${part} ${name}`) ?? missing('constraint', name), side),
  );
  const at = (list: number[], place: number): number => {
    demand(list[place] !== undefined, 'a step points past the end of the list of variables or of premises');
    return list[place];
  };
  const numbering: Numbering = {
    variable: (place) => at(variables, place),
    fact: (id) => (id < 0 ? at(premises, -1 - id) : id),
  };
  return certificate.steps.map((step) => decodeStep(step, numbering));
}

function missing(what: string, name: string): never {
  throw new Rejection(`it cites the ${what} ${quoted(name)}, which the problem does not have`);
}

const encodeBound = (bound: number): StoredBound => (bound === Infinity ? 'infinity' : bound);
const decodeBound = (bound: StoredBound): number => (bound === 'infinity' ? Infinity : bound);

const encodeTerms = (terms: Terms, numbering: Numbering): StoredTerms =>
  terms.map(({ monomial, re, im }) => [renumbered(monomial, numbering), re, im]);

const decodeTerms = (terms: StoredTerms, numbering: Numbering): Terms =>
  terms.map(([monomial, re, im]) => ({ monomial: renumbered(monomial, numbering), re, im }));

function encodeSteps(steps: readonly Step[], numbering: Numbering): StoredStep[] {
  const { variable, fact } = numbering;
  const encodeCase = ({ id, steps }: Case): StoredCase => ({ id, steps: encodeSteps(steps, numbering) });
  return steps.map((step): StoredStep => {
    const { rule, id } = step;
    if (rule === 'cutoff') return { rule, id, value: step.value };
    if (rule === 'identity') return encodeIdentity(step, numbering);
    if (rule === 'sector') {
      const {
        variables: [i, j],
        edges: [first, second],
        c,
        kappa,
        alpha,
        beta,
        gamma,
      } = step;
      const within = step.within.map(fact);
      return {
        rule,
        id,
        variables: [variable(i), variable(j)],
        edges: [fact(first), fact(second)],
        within,
        c: [...c],
        kappa,
        alpha,
        beta,
        gamma,
      };
    }
    const { below, above, cases } = step;
    const split = encodeTerms(step.split, numbering);
    return {
      rule,
      id,
      split,
      below,
      above,
      bound: encodeBound(step.bound),
      cases: [encodeCase(cases[0]), encodeCase(cases[1])],
    };
  });
}

function decodeStep(step: StoredStep, numbering: Numbering): Step {
  const { variable, fact } = numbering;
  if (step.rule === 'cutoff') return step;
  if (step.rule === 'identity') return decodeIdentity(step, numbering);
  if (step.rule === 'sector') {
    const {
      variables: [i, j],
      edges,
      within,
    } = step;
    return {
      ...step,
      variables: [variable(i), variable(j)],
      edges: [fact(edges[0]), fact(edges[1])],
      within: within.map(fact),
    };
  }
  const [first, second] = step.cases.map(({ id, steps }) => ({
    id,
    steps: steps.map((inner) => decodeStep(inner, numbering)),
  }));
  return { ...step, split: decodeTerms(step.split, numbering), bound: decodeBound(step.bound), cases: [first, second] };
}

/** The parts of an identity that have the same form in memory and in a certificate. */
function renumberShared(
  { within, weights, squares }: IdentityStep | StoredIdentity,
  numbering: Numbering,
): Pick<StoredIdentity, 'within' | 'weights' | 'squares'> {
  const { fact } = numbering;
  return {
    within: within.map(fact),
    weights: { facts: weights.facts.map(fact), values: [...weights.values] },
    squares: squares.map(({ facts, disc, basis, factor }) => ({
      facts: facts.map(fact),
      ...(disc && { disc: { fact: fact(disc.fact), split: disc.split } }),
      basis: basis.map((monomial) => renumbered(monomial, numbering)),
      factor: Array.from(factor),
    })),
  };
}

function encodeIdentity(step: IdentityStep, numbering: Numbering): StoredIdentity {
  return {
    rule: step.rule,
    id: step.id,
    target: step.target === 'objective' ? step.target : encodeTerms(step.target, numbering),
    bound: encodeBound(step.bound),
    centres: step.centres.map(({ variable, value }) => [numbering.variable(variable), value]),
    ...renumberShared(step, numbering),
    multiples: step.multiples.map(({ fact, multiplier }) => ({
      fact: numbering.fact(fact),
      multiplier: encodeTerms(multiplier, numbering),
    })),
  };
}

function decodeIdentity(step: StoredIdentity, numbering: Numbering): IdentityStep {
  return {
    ...step,
    target: step.target === 'objective' ? step.target : decodeTerms(step.target, numbering),
    bound: decodeBound(step.bound),
    centres: step.centres.map(([place, value]) => ({ variable: numbering.variable(place), value })),
    ...renumberShared(step, numbering),
    multiples: step.multiples.map(({ fact, multiplier }) => ({
      fact: numbering.fact(fact),
      multiplier: decodeTerms(multiplier, numbering),
    })),
  };
}
