import { symbolOf, type Monomial } from '../algebra/monomial.js';
import { variablesOf, type Terms } from '../algebra/terms.js';
import { leastEigenvalue, mapEntries, matrixAt } from '../problem/matrix.js';
import type { Box, Model } from '../problem/model.js';
import { basisSymbols, conjugateBasis, monomialsUpTo } from './blocks/basis.js';
import { BlockSet } from './blocks/blocks.js';
import type { Bridge } from './sparsity/bridges.js';
import { CliqueIndex, findCliques, type Clique, type CliqueRequest } from './sparsity/cliques.js';
import { lowestOrder, type Fact, type Hierarchy } from './facts.js';
import { Frame } from './frame.js';
import { idealMultipliers } from './blocks/ideal.js';
import { dropIdleMonomials } from './blocks/idle.js';
import { omitKernels } from './blocks/kernel.js';
import { addPatch, type Patch } from './blocks/patch.js';
import { cliqueSize, type CliqueSize } from './blocks/size.js';
import { applyTermSparsity, keepMinors } from './sparsity/sparsify.js';
import { INVARIANT, Symmetry } from './sparsity/symmetry.js';

export interface RelaxationRequest extends Omit<CliqueRequest, 'joined'> {
  /** Its real part is minimised. */
  readonly objective: Terms;
  readonly facts: readonly Fact[];
  /** Bounds that every point of interest obeys. They scale the variables and constrain nothing. */
  readonly box: Box;
  readonly symmetry?: boolean;
  readonly conjugateBlock?: boolean;
  readonly termSparsitySteps?: number;
  /** Monomials that term sparsity counts as the problem's own. */
  readonly keptTerms?: Terms;
  readonly patches?: readonly Patch[];
}

/** A constant fact that fails by less than this is taken for rounding. */
const CONSTANT_TOLERANCE = 1e-12;

/** The cheap part of building a relaxation: its symmetry, cliques and coordinates. */
export class Plan {
  readonly symmetry: Symmetry;
  readonly cliques: readonly Clique[];
  readonly bridges: readonly Bridge[];
  readonly frame: Frame;
  private sizes: readonly CliqueSize[] | undefined;

  constructor(
    model: Model,
    readonly request: RelaxationRequest,
  ) {
    const { kinds } = model;
    const { objective, facts, box, patches = [] } = request;
    this.symmetry = request.symmetry === false ? Symmetry.none(kinds) : Symmetry.of(kinds, objective, facts);

    const fixing = new Frame(kinds, box, new Set(), () => false);
    const isFree = (variable: number): boolean => !fixing.isFixed(variable);
    const found = findCliques(model, fixing.shift(objective), shiftFacts(facts, fixing), {
      ...request,
      given: request.given?.map((variables) => variables.filter(isFree)).filter(({ length }) => length > 0),
      joined: patches.map(({ variables }) => variables),
    });
    this.cliques = found.cliques;
    this.bridges = found.bridges;

    // Centring would break a sign symmetry, and fill in what term sparsity relies on.
    const mayMove = (variable: number): boolean =>
      !request.termSparsity && this.symmetry.grade([symbolOf(variable)]) === INVARIANT;
    this.frame = new Frame(kinds, box, new Set(this.cliques.flatMap(({ variables }) => variables)), mayMove);
  }

  cliqueSizes(): readonly CliqueSize[] {
    const set = new BlockSet(this.frame.kinds, this.symmetry);
    return (this.sizes ??= this.cliques.map((clique) => cliqueSize(clique, this.request.hierarchy, set)));
  }

  /** The matrices and equations, in the frame's coordinates. */
  blocks(): BlockSet {
    const { request, frame } = this;
    const set = new BlockSet(frame.kinds, this.symmetry);
    const objective = frame.shift(request.objective);
    this.addMomentMatrices(set);
    this.addLocalizers(set);
    for (const patch of request.patches ?? [])
      addPatch(set, { ...patch, facts: patch.facts.map((fact) => shiftFact(fact, frame)) });

    if (request.termSparsity)
      applyTermSparsity(set, [...objective, ...(request.keptTerms ?? [])], request.termSparsitySteps ?? 1);
    const isUnbounded = (variable: number): boolean =>
      !Number.isFinite(frame.box.upper[variable] - frame.box.lower[variable]);
    if (this.cliques.some(({ variables }) => variables.some(isUnbounded))) dropIdleMonomials(set, objective);
    if (request.cone === 'soc') keepMinors(set, objective);
    else omitKernels(set);
    return set;
  }

  private addMomentMatrices(set: BlockSet): void {
    const { hierarchy, conjugateBlock } = this.request;
    for (const { variables, order } of this.cliques) {
      set.addMatrix([], basisOf(variables, order, hierarchy, set));
      const hasComplex = variables.some((variable) => set.kinds[variable] === 'complex');
      if (conjugateBlock && hierarchy === 'complex' && order >= 2 && hasComplex) {
        set.addMatrix([], conjugateBasis(variables, set.kinds));
      }
    }
  }

  /**
   * A raised fact gets a localizing matrix in every clique that holds it and has the order for it. A fact about a
   * variable that is alone in its clique is raised to that clique's order, which joins nothing.
   */
  private addLocalizers(set: BlockSet): void {
    const { hierarchy, facts, fullIdeal } = this.request;
    const index = new CliqueIndex(this.cliques.map(({ variables }) => variables));
    const hasRaisedSingles = this.cliques.some(({ variables, order }) => variables.length === 1 && order > 1);
    for (const fact of shiftFacts(facts, this.frame)) {
      if (fullIdeal && fact.kind === 'zero') {
        const holders = index.holding(variablesOf(fact.body)).map((position) => this.cliques[position]);
        const multipliers = idealMultipliers(fact, holders, set.kinds, hierarchy);
        set.zeros.push({ fact, multipliers: multipliers.filter((m) => this.symmetry.grade(m) === INVARIANT) });
        continue;
      }
      const variables = fact.raise > 0 || hasRaisedSingles ? variablesOf(fact.body) : [];
      const lowest = variables.length === 0 ? 1 : lowestOrder(fact.body, set.kinds, hierarchy);
      const bases = index.holding(variables).flatMap((position) => {
        const clique = this.cliques[position];
        const raise = clique.variables.length === 1 ? clique.order - lowest : fact.raise;
        return raise > 0 && clique.order >= lowest + raise ? [basisOf(clique.variables, raise, hierarchy, set)] : [];
      });
      if (bases.length === 0) set.addLocalizer(fact);
      for (const basis of bases) set.addLocalizer(fact, basis);
    }
  }
}

function basisOf(variables: readonly number[], order: number, hierarchy: Hierarchy, { kinds }: BlockSet): Monomial[] {
  return monomialsUpTo(order, basisSymbols(variables, kinds, hierarchy), kinds);
}

/** The facts in the frame's coordinates, without those that have become true constants. */
function shiftFacts(facts: readonly Fact[], frame: Frame): Fact[] {
  return facts.map((fact) => shiftFact(fact, frame)).filter((fact) => !isTrueConstant(fact));
}

function shiftFact(fact: Fact, frame: Frame): Fact {
  const body = frame.shift(fact.body);
  if (fact.matrix) return { ...fact, body, matrix: mapEntries(fact.matrix, (entry) => frame.shift(entry)) };
  return body === fact.body ? fact : { ...fact, body };
}

function isTrueConstant(fact: Fact): boolean {
  const { kind, body } = fact;
  if (body.some(({ monomial }) => monomial.length > 0)) return false;
  if (fact.matrix) return leastEigenvalue(matrixAt(fact.matrix, new Float64Array())) >= -CONSTANT_TOLERANCE;
  const { re, im } = body[0] ?? { re: 0, im: 0 };
  if (kind === 'disc') return Math.hypot(re, im) <= fact.radius + CONSTANT_TOLERANCE;
  return (kind === 'zero' ? -Math.abs(re) : re) >= -CONSTANT_TOLERANCE;
}
