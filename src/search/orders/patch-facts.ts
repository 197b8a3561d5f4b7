import { variableOf } from '../../algebra/monomial.js';
import { largestCoefficient, scaleTerms, variablesOf, type Terms } from '../../algebra/terms.js';
import { lowestOrder, type Fact } from '../../relaxation/facts.js';
import type { Patch } from '../../relaxation/blocks/patch.js';
import { NO_COMBINATION } from '../../prover/ledger.js';
import { boundFact, DIRECTIONS, sizeOf } from '../ranges.js';
import type { Mean } from '../cuts/pool.js';
import type { SearchNode } from '../node.js';

/** A constraint is localized if its relative slack is below `NEAR`, and multiplied by the others if below `TIGHT`. */
const NEAR = 0.15;
const TIGHT = 0.002;

/** Puts a disc's slack, a share of its radius, on the scale of an inequality's. */
const DISC_SCALE = 0.3;

/** The constraints in the variables of the cliques alone, and which of them a patch takes. */
export class PatchFacts {
  /** Each with its variables. */
  readonly constraints: { readonly fact: Fact; readonly variables: readonly number[] }[];

  constructor(private readonly node: SearchNode) {
    const { model, structure, ledger } = node;
    const { lower, upper } = ledger.checker.box;
    const inCliques = new Set(structure.variables);
    const isLinear = (variable: number): boolean => !inCliques.has(variable) && lower[variable] < upper[variable];
    const facts = structure.facts.filter(({ body }) => lowestOrder(body, model.kinds, 'real') === 1);
    this.constraints = facts
      .flatMap((fact) => (variablesOf(fact.body).some(isLinear) ? this.withoutLinear(fact, inCliques) : [fact]))
      .map((fact) => ({ fact, variables: variablesOf(fact.body).filter((variable) => inCliques.has(variable)) }))
      .filter(({ variables }) => variables.length > 0);
  }

  /** The patch on these variables, with the constraints and limits that it holds and their likeliest products. */
  patchOn(variables: readonly number[], mean: Mean): Patch {
    const { model, ranges, structure } = this.node;
    const pairs = structure.pairsAmong(variables);
    const quantities = [
      ...variables.map((variable) => sizeOf(model, variable)),
      ...pairs.flatMap(({ along, across }) => [along, across]),
    ];
    const known = quantities.flatMap((quantity) =>
      DIRECTIONS.flatMap((direction) => ranges.get(quantity, direction)?.fact ?? []),
    );
    const held = this.constraints.filter(
      (constraint) =>
        constraint.variables.length > 1 && constraint.variables.every((variable) => variables.includes(variable)),
    );
    const facts = [...known, ...held.map(({ fact }) => fact).filter((fact) => slackOf(fact, mean) < NEAR)];
    return { variables, facts, products: chooseProducts(facts, mean) };
  }

  /** The fact with its linear variables at their bounds: for a bus's balance, the limits on its injection. */
  private withoutLinear(fact: Fact, inCliques: ReadonlySet<number>): Fact[] {
    const kept: Terms = fact.body.filter(
      ({ monomial }) => monomial.length > 0 && monomial.every((symbol) => inCliques.has(variableOf(symbol))),
    );
    if (fact.kind === 'disc' || kept.length === 0) return [];
    return (fact.kind === 'zero' ? DIRECTIONS : [1]).flatMap((sign) => {
      const target = scaleTerms(kept, sign);
      const step = this.node.ledger.identity(target, {
        ...NO_COMBINATION,
        weights: { facts: [fact.id], values: [sign] },
      });
      return step === undefined ? [] : [boundFact(step.id, target, step.bound)];
    });
  }
}

function slackOf(fact: Fact, mean: Mean): number {
  const { kind, body } = fact;
  const { re, im } = mean(body) ?? { re: 0, im: 0 };
  if (kind === 'disc') return DISC_SCALE * (1 - Math.hypot(re, im) / fact.radius);
  return kind === 'zero' ? 0 : re / largestCoefficient(body);
}

/** The pairs in which one fact is tight, and the two sides of each range, which stand next to each other. */
function chooseProducts(facts: readonly Fact[], mean: Mean): [number, number][] {
  const isTight = facts.map((fact) => slackOf(fact, mean) < TIGHT);
  return facts.flatMap((first, i) =>
    facts.flatMap((second, j): [number, number][] => {
      const fits = first.kind === 'nonnegative' && (second.kind === 'disc' || (second.kind === 'nonnegative' && i < j));
      const isRange = j === i + 1 && variablesOf(first.body).join() === variablesOf(second.body).join();
      return fits && (isRange || isTight[i] || isTight[j]) ? [[i, j]] : [];
    }),
  );
}
