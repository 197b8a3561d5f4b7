import { monomialKey, variableOf, type Monomial, type MonomialKey } from '../../algebra/monomial.js';
import { variablesOf, type Terms } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import { InputError } from '../../runtime/errors.js';
import { hasRoom } from '../blocks/ideal.js';
import { anneal } from './annealing.js';
import { bridgedBlocks, type BlockLimits, type Bridge } from './bridges.js';
import { chordalCliques, sparsityGraph } from './chordal.js';
import { coverLargeCliques } from './cover.js';
import { lowestOrder, monomialOrder, type Fact, type Hierarchy } from '../facts.js';

/** Variables, in ascending order, that share a moment matrix of this order. */
export interface Clique {
  readonly variables: readonly number[];
  readonly order: number;
}

export interface CliqueRequest {
  readonly hierarchy: Hierarchy;
  /** The order that every clique has at least. */
  readonly floor: number;
  /** The cliques themselves, in place of those of a chordal extension. */
  readonly given?: readonly (readonly number[])[];
  /** Whether variables that no given clique holds get a clique of their own, or are an error. */
  readonly completesGiven?: boolean;
  /** Further sets of variables that must each lie in one clique. */
  readonly joined?: readonly (readonly number[])[];
  /** Cliques of more variables are covered by smaller ones. */
  readonly largest?: number;
  /** In a first-order relaxation in complex variables, smaller blocks with bridges may replace the cliques. */
  readonly blockLimits?: BlockLimits;
  /** Whether each equation is multiplied by every monomial that the order has room for. */
  readonly fullIdeal?: boolean;
  readonly cone?: 'psd' | 'soc';
  readonly termSparsity?: boolean;
}

/** Finds the cliques that hold a set of variables. */
export class CliqueIndex {
  private readonly holders = new Map<number, number[]>();

  constructor(private readonly sets: readonly (readonly number[])[]) {
    sets.forEach((set, position) => {
      for (const variable of set) {
        if (!this.holders.has(variable)) this.holders.set(variable, []);
        this.holders.get(variable)!.push(position);
      }
    });
  }

  /** Their positions. */
  holding(variables: readonly number[]): number[] {
    const candidates = this.holders.get(variables[0]) ?? [];
    return candidates.filter((position) => variables.every((variable) => this.sets[position].includes(variable)));
  }
}

export function findCliques(
  model: Model,
  objective: Terms,
  facts: readonly Fact[],
  request: CliqueRequest,
): { cliques: Clique[]; bridges: readonly Bridge[] } {
  const demands = collectDemands(model, objective, facts, request);
  const couplings = (): Terms[] => [objective, ...facts.filter(({ kind }) => kind === 'zero').map(({ body }) => body)];
  const { blocks: sets, bridges = [] } = request.given
    ? { blocks: request.given }
    : extendToCliques(model, demands, couplings, request);
  const cliques = sets.map((variables) => ({ variables, order: request.floor }));
  const index = new CliqueIndex(sets);
  for (const { variables, order } of demands.sort((a, b) => b.order - a.order)) {
    if (order <= request.floor && request.given === undefined) break;
    const holders = index.holding(variables).map((position) => cliques[position]);
    if (holders.length === 0) {
      if (request.given === undefined || request.completesGiven) cliques.push({ variables, order });
      else
        throw new InputError(
          `no clique holds ${variables.map((v) => model.names[v]).join(', ')}, which must share one`,
        );
    } else if (holders.every((holder) => holder.order < order)) {
      holders.reduce((best, next) => (next.variables.length < best.variables.length ? next : best)).order = order;
    }
  }
  return { cliques, bridges };
}

function extendToCliques(
  { kinds }: Model,
  demands: readonly Clique[],
  couplings: () => Terms[],
  { joined = [], largest = Infinity, floor, blockLimits, hierarchy, cone, termSparsity }: CliqueRequest,
): { blocks: readonly (readonly number[])[]; bridges?: readonly Bridge[] } {
  const graph = sparsityGraph([...demands.map(({ variables }) => variables), ...joined]);
  // Elsewhere the value of the relaxation depends on the extension, or its cost does not.
  const isFirstOrder = floor <= 1 && cone !== 'soc' && !termSparsity && demands.every(({ order }) => order === 1);
  const isHermitian =
    hierarchy === 'complex' &&
    demands.every(({ variables }) => variables.length === 1 || variables.every((v) => kinds[v] === 'complex'));
  const mayChoose = isFirstOrder && isHermitian && largest === Infinity;
  const bridged = mayChoose && joined.length === 0 && blockLimits && bridgedBlocks(graph, couplings, blockLimits);
  if (bridged) return bridged;
  const cliques = chordalCliques(graph, mayChoose ? anneal : undefined);
  return {
    blocks: cliques.some(({ length }) => length > largest) ? coverLargeCliques(cliques, graph, largest) : cliques,
  };
}

/**
 * The sets of variables that need a common moment matrix: each monomial's, and all those of a raised constraint. A
 * real variable that is linear in the facts and convex in the objective asks for none.
 */
function collectDemands(model: Model, objective: Terms, facts: readonly Fact[], request: CliqueRequest): Clique[] {
  const { kinds } = model;
  const { hierarchy, fullIdeal } = request;
  const isScalar = (symbol: number): boolean =>
    kinds[variableOf(symbol)] === 'real' || kinds[variableOf(symbol)] === 'integer';
  const demands = new Map<MonomialKey, Clique>();
  const demand = (variables: readonly number[], order: number): void => {
    const key = monomialKey(variables);
    if (variables.length > 0 && order > (demands.get(key)?.order ?? 0)) demands.set(key, { variables, order });
  };
  const seen = new Set<MonomialKey>();
  const demandMonomial = (monomial: Monomial): void => {
    if (monomial.length === 1 && isScalar(monomial[0])) return;
    if (seen.has(monomialKey(monomial))) return;
    seen.add(monomialKey(monomial));
    const variables = monomial.map(variableOf).filter((variable, at, all) => at === 0 || variable !== all[at - 1]);
    demand(variables, monomialOrder(monomial, kinds, hierarchy));
  };

  for (const { monomial, re } of objective) {
    const isConvexSquare = monomial.length === 2 && monomial[0] === monomial[1] && isScalar(monomial[0]) && re > 0;
    if (!isConvexSquare) demandMonomial(monomial);
  }
  for (const fact of facts) {
    const { body, raise } = fact;
    const isMultiplied = raise > 0 || (fullIdeal && fact.kind === 'zero' && hasRoom(fact, kinds, hierarchy));
    if (isMultiplied) demand(variablesOf(body), lowestOrder(body, kinds, hierarchy) + raise);
    else for (const { monomial } of body) demandMonomial(monomial);
  }
  return [...demands.values()];
}
